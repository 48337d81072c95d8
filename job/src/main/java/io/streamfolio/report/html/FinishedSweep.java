package io.streamfolio.report.html;

import io.streamfolio.accounting.Metrics;
import io.streamfolio.selection.Verdict;
import java.util.List;
import java.util.Map;

/** A finished sweep, as its report reads it. Points are numbered from 0 in the grid's order. */
public interface FinishedSweep {
  int size();

  /** The names of the swept parameters and options. */
  List<String> parameters();

  /** A point's value of one of {@link #parameters}; empty if its allocator has no such thing. */
  String value(int point, String parameter);

  Metrics metrics(int point);

  /** Every point, the best first. */
  int[] ranking();

  /** A point's SPEC. */
  String strategy(int point);

  /** The backtest command, without {@code --strategy} and the swept options. */
  String command();

  /** Those of {@link #parameters} that are flags, and not parameters of an allocator. */
  List<String> sweptOptions();

  /** The other keys of a live portfolio, but for its name, instruments and strategy. */
  Map<String, String> liveOptions();

  Verdict verdict();
}
