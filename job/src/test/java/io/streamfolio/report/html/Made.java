package io.streamfolio.report.html;

import io.streamfolio.accounting.Event;
import io.streamfolio.accounting.Policy;
import io.streamfolio.accounting.Portfolio;
import io.streamfolio.accounting.Row;
import io.streamfolio.accounting.Terms;
import io.streamfolio.input.cell.Timeline;
import io.streamfolio.report.RunInfo;
import java.io.DataInput;
import java.io.DataOutput;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** Backtests with weights and returns of a test's choosing, scored by the real ledger. */
final class Made {
  static final String WARNING = "<b>S0</b> has a gap";

  private static final long DAY = 86_400_000;

  private Made() {}

  /** A run with a row for every day from 2 January 1970. */
  static RunInfo run(int instruments) {
    List<String> names = IntStream.range(0, instruments).mapToObj(j -> "S" + j).toList();
    return new RunInfo(
        "streamfolio",
        List.of("a.csv"),
        names,
        Timeline.DATES::label,
        true,
        365,
        List.of(),
        List.of(WARNING));
  }

  /** A portfolio that decides on every row, from row 0. */
  static Portfolio portfolio(int instruments, IntToDoubleFunction weight, String cashRate) {
    return new Portfolio("made", instruments, new Fixed(weight), terms(cashRate));
  }

  private static Terms terms(String cashRate) {
    return Terms.of(
        Map.of(
            "training", "0", "rebalance", "1", "periods-per-year", "365", "cash-rate", cashRate));
  }

  static Track track(
      String label, RunInfo run, Portfolio portfolio, int rows, IntFunction<double[]> returns) {
    return track(label, run, "0", portfolio, rows, returns);
  }

  static Track track(
      String label,
      RunInfo run,
      String cashRate,
      Portfolio portfolio,
      int rows,
      IntFunction<double[]> returns) {
    Track track = new Track(label, terms(cashRate), run);
    int[] members = IntStream.range(0, run.instruments().size()).toArray();
    portfolio.accept(
        new Row(0, Row.NO_TIME, new double[members.length], members, true, null), track::accept);
    for (int n = 1; n <= rows; n++) {
      portfolio.accept(new Row(n, n * DAY, returns.apply(n), members, true, null), track::accept);
    }
    track.accept(new Event.Finished(label, portfolio.metrics()));
    return track;
  }

  private record Fixed(IntToDoubleFunction weight) implements Policy {
    @Override
    public void observe(Row row) {}

    @Override
    public void target(double[] weights) {
      Arrays.setAll(weights, weight);
    }

    @Override
    public Map<String, Double> diagnostics() {
      return Map.of();
    }

    @Override
    public void write(DataOutput out) {}

    @Override
    public void read(DataInput in) {}
  }
}
