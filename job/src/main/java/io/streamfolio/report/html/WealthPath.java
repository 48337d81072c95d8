package io.streamfolio.report.html;

import io.streamfolio.accounting.Terms;
import io.streamfolio.selection.SharpeRatio;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.LongStream;

/** A backtest's wealth, drawdown and rolling Sharpe ratio, at a chart's resolution. */
final class WealthPath {
  private static final int CAPACITY = 1024;

  /** Consecutive rows: when they ended, and wealth over its peak at their worst. */
  private record Span(
      long time, double rows, double growth, double worstOfPeak, double sum, double squares) {
    Span then(Span next) {
      return new Span(
          next.time,
          rows + next.rows,
          growth * next.growth,
          Math.min(worstOfPeak, next.worstOfPeak),
          sum + next.sum,
          squares + next.squares);
    }
  }

  private final Buckets<Span> buckets = new Buckets<>(CAPACITY, Span::then);
  private final List<Span> start = new ArrayList<>();
  private double ofPeak = 1;
  private long rows;

  /** Notes when wealth was 1. */
  void startAt(long time) {
    if (rows == 0 && start.isEmpty()) {
      start.add(new Span(time, 0, 1, 1, 0, 0));
    }
  }

  /** Takes a row's return, and that of cash if its rate varies. */
  void add(long time, double value, double cash) {
    double excess = value - cash;
    double growth = Math.max(0, 1 + value);
    ofPeak = Math.min(1, ofPeak * growth);
    rows++;
    buckets.add(new Span(time, 1, growth, ofPeak, excess, excess * excess));
  }

  long rows() {
    return rows;
  }

  long rowsPerPoint() {
    return buckets.width();
  }

  LongStream times() {
    return spans().stream().mapToLong(Span::time);
  }

  private List<Span> spans() {
    List<Span> spans = new ArrayList<>(start);
    spans.addAll(buckets.toList());
    return spans;
  }

  /**
   * Writes the three series.
   *
   * @param window the rows behind each rolling Sharpe ratio, rounded down to whole points
   */
  void write(PageData json, long window, Terms terms) {
    List<Span> spans = spans();
    double[] logWealth = new double[spans.size()];
    for (int i = 0; i < logWealth.length; i++) {
      logWealth[i] = (i == 0 ? 0 : logWealth[i - 1]) + StrictMath.log(spans.get(i).growth());
    }
    int points = (int) Math.max(1, window / buckets.width());
    json.doubles("times", spans.size(), i -> (double) spans.get(i).time())
        .floats("logWealth", spans.size(), i -> logWealth[i])
        .floats("drawdown", spans.size(), i -> spans.get(i).worstOfPeak() - 1)
        .floats(
            "rollingSharpe",
            spans.size(),
            i ->
                i + 1 - points < start.size()
                    ? Double.NaN
                    : sharpe(spans.subList(i + 1 - points, i + 1), terms));
  }

  private static double sharpe(List<Span> window, Terms terms) {
    double n = 0;
    double sum = 0;
    double squares = 0;
    for (Span span : window) {
      n += span.rows();
      sum += span.sum();
      squares += span.squares();
    }
    return SharpeRatio.of(n, sum, squares, terms.cashReturn(), terms.periodsPerYear());
  }
}
