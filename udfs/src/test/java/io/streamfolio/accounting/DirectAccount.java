package io.streamfolio.accounting;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.hipparchus.stat.StatUtils;

/** The oracle for the ledger. It counts money where that counts weights, and keeps every row. */
final class DirectAccount {
  final List<Double> returns = new ArrayList<>();
  private final List<Double> turnovers = new ArrayList<>();
  private final Terms terms;
  private final double year;
  private final double interest;
  private final double[] positions;
  private double cash = 1;
  boolean ruined;

  /** Trades the targets of all the decisions in turn. */
  DirectAccount(double[][] rows, double[][] targets, Terms terms) {
    this.terms = terms;
    year = terms.periodsPerYear();
    interest = terms.number(Option.CASH_RATE) / year;
    positions = new double[rows[0].length];
    for (int seen = terms.training(); seen < rows.length && !ruined; seen++) {
      double before = wealth();
      int since = seen - terms.training() - (int) terms.number(Option.DELAY);
      double kept =
          since >= 0 && since % terms.rebalance() == 0
              ? trade(targets[since / terms.rebalance()])
              : 1;
      double growth = earn(rows[seen]) / before;
      ruined = terms.drifts() && (kept <= 0 || growth <= 0);
      returns.add(ruined ? -1 : kept * growth - 1);
    }
  }

  private double wealth() {
    return cash + StatUtils.sum(positions);
  }

  /** Returns the share of wealth left after costs, which shrink every position alike. */
  private double trade(double[] target) {
    double wealth = wealth();
    double[] weights = Arrays.stream(positions).map(money -> money / wealth).toArray();
    double turnover =
        IntStream.range(0, target.length).mapToDouble(j -> Math.abs(target[j] - weights[j])).sum();
    double[] sizes = Arrays.stream(weights).map(Math::abs).toArray();
    boolean allowed =
        StatUtils.max(sizes) <= terms.number(Option.MAX_WEIGHT) + 1e-12
            && StatUtils.sum(sizes) <= terms.number(Option.MAX_GROSS) + 1e-12;
    if (!turnovers.isEmpty() && turnover <= terms.number(Option.BAND) && allowed) {
      turnovers.add(0.0);
      return 1;
    }
    turnovers.add(turnover);
    Arrays.setAll(positions, j -> target[j] * wealth);
    cash = wealth - StatUtils.sum(positions);
    return 1 - turnover * terms.number(Option.COST_BPS) / 10_000;
  }

  private double earn(double[] row) {
    double borrowed = -Arrays.stream(positions).filter(money -> money < 0).sum();
    double newCash =
        cash * (1 + interest) - borrowed * terms.number(Option.BORROW_BPS) / 10_000 / year;
    double[] grown =
        IntStream.range(0, row.length).mapToDouble(j -> positions[j] * (1 + row[j])).toArray();
    if (terms.drifts()) {
      cash = newCash;
      System.arraycopy(grown, 0, positions, 0, grown.length);
    }
    return newCash + StatUtils.sum(grown);
  }

  /** Every figure, from its definition. */
  Map<Figure, Double> figures() {
    double[] v = returns.stream().mapToDouble(Double::doubleValue).toArray();
    Map<Figure, Double> figures = new EnumMap<>(Figure.class);
    figures.put(Figure.PERIODS, (double) v.length);
    figures.put(Figure.AVERAGE_GAIN, StatUtils.mean(Arrays.stream(v).filter(x -> x > 0).toArray()));
    figures.put(Figure.AVERAGE_LOSS, StatUtils.mean(Arrays.stream(v).filter(x -> x < 0).toArray()));
    figures.put(
        Figure.WIN_RATE, StatUtils.mean(Arrays.stream(v).map(x -> x > 0 ? 1 : 0).toArray()));
    figures.put(
        Figure.TURNOVER,
        turnovers.stream().skip(1).mapToDouble(x -> x).average().orElse(Double.NaN));
    addMoments(v, figures);
    addPath(v, figures);
    figures.replaceAll((figure, value) -> Double.isFinite(value) ? value : Double.NaN);
    return figures;
  }

  private void addMoments(double[] v, Map<Figure, Double> figures) {
    double mean = StatUtils.mean(v);
    double deviation = v.length < 2 ? Double.NaN : Math.sqrt(StatUtils.variance(v));
    double ratio = (mean - interest) / deviation;
    double[] shortfalls = Arrays.stream(v).map(x -> Math.min(x - interest, 0)).toArray();
    double skewness = moment(v, mean, 3) / Math.pow(moment(v, mean, 2), 1.5);
    double kurtosis = moment(v, mean, 4) / Math.pow(moment(v, mean, 2), 2);
    figures.put(Figure.ANNUAL_RETURN, year * mean);
    figures.put(Figure.ANNUAL_VOLATILITY, Math.sqrt(year) * deviation);
    figures.put(Figure.SHARPE, Math.sqrt(year) * ratio);
    figures.put(Figure.SORTINO, (mean - interest) * Math.sqrt(year / moment(shortfalls, 0, 2)));
    figures.put(Figure.SKEWNESS, skewness);
    figures.put(Figure.KURTOSIS, kurtosis);
    figures.put(
        Figure.SHARPE_STANDARD_ERROR,
        Math.sqrt(
            year * (1 - skewness * ratio + (kurtosis - 1) * ratio * ratio / 4) / (v.length - 1)));
  }

  private static double moment(double[] v, double about, int power) {
    return Arrays.stream(v).map(x -> Math.pow(x - about, power)).sum() / v.length;
  }

  private void addPath(double[] v, Map<Figure, Double> figures) {
    double[] sums = new double[v.length + 1];
    double[] wealths = Arrays.copyOf(new double[] {1}, v.length + 1);
    double summed = 0;
    double relative = 0;
    for (int n = 1; n <= v.length; n++) {
      sums[n] = sums[n - 1] + v[n - 1];
      wealths[n] = wealths[n - 1] * Math.max(1 + v[n - 1], 0);
      summed = Math.max(summed, StatUtils.max(sums, 0, n) - sums[n]);
      relative = Math.max(relative, 1 - wealths[n] / StatUtils.max(wealths, 0, n));
    }
    double cagr = Math.pow(wealths[v.length], year / v.length) - 1;
    figures.put(Figure.SUMMED_DRAWDOWN, summed);
    figures.put(Figure.MAX_DRAWDOWN, relative);
    figures.put(Figure.FINAL_WEALTH, wealths[v.length]);
    figures.put(Figure.CAGR, cagr);
    figures.put(Figure.CALMAR, cagr / relative);
  }
}
