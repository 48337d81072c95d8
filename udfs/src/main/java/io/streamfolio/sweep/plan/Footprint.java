package io.streamfolio.sweep.plan;

import io.streamfolio.BadInputException;
import io.streamfolio.accounting.OptionKey;
import io.streamfolio.accounting.Terms;
import io.streamfolio.allocators.Design;
import io.streamfolio.allocators.Grid;
import io.streamfolio.allocators.Setting;
import io.streamfolio.allocators.Signal;
import io.streamfolio.allocators.Spec;
import io.streamfolio.numerics.Lanes;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;

/**
 * An estimate of the heap that a sweep needs, so that one too large is refused before it starts.
 */
public final class Footprint {
  /** What Flink and the records in flight take. */
  private static final double RUNTIME_BYTES = 96 << 20;

  /** What the client keeps for each backtest, to rank and report it. */
  private static final double RESULT_BYTES = 1000;

  /** A checkpoint holds a second copy of the state while it is written. */
  private static final int COPIES = 2;

  /** The frames of one signal stay within this, and so in the cache. */
  private static final double FRAMES_BYTES = 2 << 20;

  private Footprint() {}

  /**
   * Checks a sweep against the size of the heap.
   *
   * @throws BadInputException if it does not fit
   */
  public static void require(Plan plan, long heapBytes) {
    ParameterSpace space = plan.space();
    require(space, Math.max(COPIES * plan.bytes(), RESULT_BYTES * space.size()), heapBytes);
  }

  /** The same for the results alone, which a client holds even if its sweep runs elsewhere. */
  public static void requireResults(ParameterSpace space, long heapBytes) {
    require(space, RESULT_BYTES * space.size(), heapBytes);
  }

  private static void require(ParameterSpace space, double bytes, long heapBytes) {
    double needed = RUNTIME_BYTES + bytes;
    if (needed > heapBytes) {
      throw new BadInputException(
          String.format(
              Locale.ROOT,
              "%,d backtests of %,d instruments need about %,.0f MB of memory, and the heap has %,d"
                  + " MB; use fewer points, or allow more with JAVA_OPTS=-Xmx%.0fg",
              space.size(),
              space.sweep().instruments(),
              needed / (1 << 20),
              heapBytes >> 20,
              Math.ceil(1.2 * needed / (1 << 30))));
    }
  }

  /** How many rows a signal with frames of this size runs ahead of its rules. */
  public static int frames(double frameBytes) {
    return (int) Math.max(1, Math.min(Signal.MOST_AHEAD, FRAMES_BYTES / frameBytes));
  }

  /** The state of some layouts of one grid. */
  static double bytes(ParameterSpace space, List<SignalPlan> layouts) {
    if (layouts.isEmpty()) {
      return 0;
    }
    double[] ledgers =
        space.variants().stream().mapToDouble(terms -> ledgerBytes(space, terms)).toArray();
    double bytes =
        layouts.stream()
            .flatMapToInt(SignalPlan::points)
            .mapToDouble(point -> ledgers[space.variantOf(point)])
            .sum();
    Grid grid = space.grids().get(space.gridOf(layouts.get(0).rules().get(0)[0]));
    if (grid.usesHindsight()) {
      return bytes + (double) space.sweep().rows() * (128 + 12.0 * space.sweep().instruments());
    }
    Design<?, ?> design = grid.type().design(grid);
    return bytes + layouts.stream().mapToDouble(layout -> bytes(space, design, layout)).sum();
  }

  /** A rule's first and last point stand for the others. */
  private static <V extends Comparable<V>> double bytes(
      ParameterSpace space, Design<V, ?> design, SignalPlan layout) {
    int d = space.sweep().instruments();
    Set<V> views = new TreeSet<>();
    double bytes = 0;
    for (int[] points : layout.rules()) {
      Terms terms = space.terms(points[0]);
      Spec last = space.spec(points[points.length - 1]);
      views.add(design.view(space.spec(points[0]), terms.setting(d)));
      views.add(design.view(last, terms.setting(d)));
      int lanes =
          space.specOf(points[0]) == space.specOf(points[Math.min(1, points.length - 1)])
              ? 1
              : Lanes.WIDTH;
      boolean remembers = Double.isFinite(terms.get(OptionKey.TARGET_VOLATILITY));
      bytes +=
          1024
              + 8.0 * d * (remembers ? 130 : 10)
              + lanes * design.laneBytes(last, terms.setting(d));
    }
    Setting setting = space.terms(layout.rules().get(0)[0]).setting(d);
    double frame = design.frameBytes(List.copyOf(views), setting);
    return bytes + design.signalBytes(List.copyOf(views), setting) + frame * frames(frame);
  }

  private static double ledgerBytes(ParameterSpace space, Terms terms) {
    double d = space.sweep().instruments();
    double periods = (double) space.sweep().scoredRows() / terms.rebalance() + 1;
    double delay = terms.get(OptionKey.DELAY);
    double waiting = Math.min(periods, Math.ceil(delay / terms.rebalance()));
    double trailing =
        terms.walksForward()
            ? Math.min(periods, terms.get(OptionKey.WALK_FORWARD) / terms.rebalance() + 1)
            : 0;
    return 720 + 8 * d + waiting * (64 + 16 * d) + 24 * trailing;
  }
}
