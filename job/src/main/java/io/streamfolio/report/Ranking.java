package io.streamfolio.report;

import io.streamfolio.accounting.Figure;
import io.streamfolio.accounting.Metrics;
import io.streamfolio.accounting.Status;
import io.streamfolio.selection.Trials;
import io.streamfolio.selection.Verdict;
import io.streamfolio.sweep.plan.ParameterSpace;
import io.streamfolio.sweep.run.Outcome;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;

/**
 * A sweep's outcomes, best Sharpe ratio first. An undefined one is last; ties keep the grid's
 * order.
 */
public final class Ranking {
  public static final Comparator<Metrics> BEST_FIRST =
      Comparator.comparingDouble(metrics -> 0 - metrics.get(Figure.SHARPE));

  /** Gathers outcomes, in any order. It takes no room until the first, when the job has ended. */
  public static final class Builder {
    private final ParameterSpace space;
    private Metrics[] metrics = new Metrics[0];
    private Trials trials = new Trials(0, 0);

    public Builder(ParameterSpace space) {
      this.space = space;
    }

    public void add(Outcome outcome) {
      if (metrics.length == 0) {
        metrics = new Metrics[space.size()];
        trials = new Trials(space.size(), space.sweep().scoredRows());
      }
      metrics[outcome.point()] = outcome.metrics();
      if (outcome.metrics().status() != Status.FAILED) {
        trials.set(outcome.point(), outcome.blockSums(), outcome.blockSquares());
      }
    }

    public Ranking build() {
      long found = Arrays.stream(metrics).filter(Objects::nonNull).count();
      if (found != space.size()) {
        throw new IllegalStateException(
            "the job left results for %d of %d backtests; give a --work-dir that this machine shares with the cluster"
                .formatted(found, space.size()));
      }
      return new Ranking(space, metrics, trials);
    }
  }

  private final ParameterSpace space;
  private final List<String> parameters;
  private final Metrics[] metrics;
  private final Trials trials;
  private final int[] order;

  private Ranking(ParameterSpace space, Metrics[] metrics, Trials trials) {
    this.space = space;
    this.metrics = metrics;
    this.trials = trials;
    parameters = space.sweptParameters();
    order =
        IntStream.range(0, metrics.length)
            .boxed()
            .sorted(Comparator.comparing(point -> metrics[point], BEST_FIRST))
            .mapToInt(point -> point)
            .toArray();
  }

  public ParameterSpace space() {
    return space;
  }

  /** Every point, the best first. Only to be read. */
  public int[] order() {
    return order;
  }

  public Metrics metrics(int point) {
    return metrics[point];
  }

  public Result result(int point) {
    Map<String, String> values = new HashMap<>();
    parameters.forEach(name -> values.put(name, space.value(point, name)));
    return new Result(space.spec(point).toString(), space.terms(point), values, metrics[point]);
  }

  public long count(Status status) {
    return Arrays.stream(metrics).filter(each -> each.status() == status).count();
  }

  /**
   * Works out how much of the winner is luck, given equal weights under each variant of the terms.
   */
  public Verdict judge(Trials naive) {
    return Verdict.of(
        trials, naive, order[0], metrics[order[0]], space.sweep().terms().periodsPerYear());
  }
}
