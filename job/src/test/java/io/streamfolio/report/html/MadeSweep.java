package io.streamfolio.report.html;

import io.streamfolio.accounting.Figure;
import io.streamfolio.accounting.Metrics;
import io.streamfolio.accounting.Portfolio;
import io.streamfolio.selection.Split;
import io.streamfolio.selection.Verdict;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * A grid of any size, of rank × lambda × three rebalancing intervals, with a few results in turn.
 */
final class MadeSweep implements FinishedSweep {
  private static final int RESULTS = 101;

  private final int ranks;
  private final int lambdas;
  private final List<Metrics> results = new ArrayList<>();

  MadeSweep(int ranks, int lambdas) {
    this.ranks = ranks;
    this.lambdas = lambdas;
    for (int i = 0; i < RESULTS; i++) {
      double drift = 1e-5 * i;
      double weight = i == 0 ? Double.NaN : i == 1 ? 500 : 1;
      Portfolio portfolio = Made.portfolio(1, j -> weight, "0");
      Made.track(
          "naive", Made.run(1), portfolio, 20, n -> new double[] {drift + (n % 2 - 0.5) / 50});
      results.add(portfolio.metrics());
    }
  }

  @Override
  public int size() {
    return ranks * lambdas * 3;
  }

  @Override
  public List<String> parameters() {
    return List.of("rebalance", "lambda", "rank");
  }

  @Override
  public String value(int point, String parameter) {
    return switch (parameter) {
      case "rank" -> Integer.toString(1 + point / 3 / lambdas);
      case "lambda" -> "0." + (50_000 + point / 3 % lambdas);
      default -> Integer.toString(50 + 100 * (point % 3));
    };
  }

  @Override
  public Metrics metrics(int point) {
    return results.get(point % RESULTS);
  }

  @Override
  public int[] ranking() {
    return IntStream.range(0, RESULTS)
        .boxed()
        .sorted(Comparator.comparingDouble(i -> -results.get(i).get(Figure.SHARPE)))
        .flatMapToInt(i -> IntStream.iterate(i, point -> point < size(), point -> point + RESULTS))
        .toArray();
  }

  @Override
  public String strategy(int point) {
    return "r-ewrls:lambda=" + value(point, "lambda") + ",window=60,rank=" + value(point, "rank");
  }

  @Override
  public String command() {
    return "streamfolio backtest a.csv";
  }

  @Override
  public List<String> sweptOptions() {
    return List.of("rebalance");
  }

  @Override
  public Map<String, String> liveOptions() {
    return Map.of("bar", "1d", "training", "0");
  }

  @Override
  public Verdict verdict() {
    return new Verdict(
        size(), 0.5, 0, 0, 1, 1, Collections.nCopies(12_870, new Split(1, 0.5, 0.6)), 0.5, 0.5);
  }
}
