package io.streamfolio.sweep;

import io.streamfolio.BadInputException;
import io.streamfolio.accounting.Option;
import io.streamfolio.accounting.Terms;
import io.streamfolio.allocators.Allocator;
import io.streamfolio.allocators.Grid;
import io.streamfolio.allocators.Hindsight;
import io.streamfolio.allocators.Spec;
import io.streamfolio.allocators.rewrls.Model;
import io.streamfolio.allocators.rewrls.Recursion;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.Locale;
import java.util.Random;
import org.hipparchus.exception.MathRuntimeException;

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

  /** A grid this small is not worth trying out, which takes as long as a short backtest. */
  private static final int FEW = 16;

  private static final int TRIAL_ROWS = 1024;

  private Footprint() {}

  /**
   * Checks a sweep against the size of the heap.
   *
   * @throws BadInputException if it does not fit
   */
  public static void require(Space space, long heapBytes) {
    require(space, Math.max(COPIES * stateBytes(space), RESULT_BYTES * space.size()), heapBytes);
  }

  /** The same for a client whose sweep runs elsewhere, so that it holds only the results. */
  public static void requireResults(Space space, long heapBytes) {
    require(space, RESULT_BYTES * space.size(), heapBytes);
  }

  private static void require(Space space, double bytes, long heapBytes) {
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

  /** The state of all shards and families together, once their windows have filled. */
  public static double stateBytes(Space space) {
    double bytes = 0;
    double books = space.variants().stream().mapToDouble(terms -> bookBytes(space, terms)).sum();
    boolean remembers =
        space.variants().stream()
            .anyMatch(terms -> Double.isFinite(terms.number(Option.TARGET_VOLATILITY)));
    int d = space.sweep().instruments();
    double bundle = 1024 + 8.0 * d * (remembers ? 66 : 6);
    for (Grid grid : space.grids()) {
      double groups = Slots.variantGroups(space, grid).size();
      if (grid.type().equals(Model.TYPE)) {
        int lambdas = grid.count(Model.LAMBDA.name());
        int lanes = lambdas == 1 ? 1 : Recursion.lanesFor(d);
        double slots = Math.ceil((double) lambdas / lanes) * grid.size() / lambdas;
        bytes +=
            slots * (groups * (bundle + lanes * 4.0 * (d + 1) * (d + 8)) + lanes * books)
                + featureBytes(space, grid);
      } else {
        bytes += grid.size() * (groups * (bundle + allocatorBytes(space, grid, groups)) + books);
      }
    }
    return bytes;
  }

  private static double bookBytes(Space space, Terms terms) {
    double d = space.sweep().instruments();
    double periods = (double) space.sweep().scoredRows() / terms.rebalance() + 1;
    double waiting = Math.min(periods, Math.ceil(terms.number(Option.DELAY) / terms.rebalance()));
    double form = terms.walksForward() ? Math.min(periods, Form.periods(terms)) : 0;
    return 720 + 8 * d + waiting * (64 + 8 * d) + 24 * form;
  }

  private static double featureBytes(Space space, Grid grid) {
    double d = space.sweep().instruments();
    Model first = Model.of(grid.spec(0));
    Model last = Model.of(grid.spec(grid.size() - 1));
    double window = Math.min((double) space.sweep().rows(), (first.window() + last.window()) / 2.0);
    double order = Math.min(window, d);
    double scales =
        (double) grid.count("scale-window")
            * grid.count("nu")
            * d
            * (first.scaleWindow() + last.scaleWindow() + 8);
    return 8.0 * grid.count("window") * (window * d + 4 * order * order + scales);
  }

  /** Any allocator's state can be measured, so one that is added later needs no formula here. */
  private static double allocatorBytes(Space space, Grid grid, double groups) {
    if (grid.type() instanceof Hindsight) {
      return (double) space.sweep().rows() * (128 + 12.0 * space.sweep().instruments());
    }
    if (grid.size() * groups <= FEW) {
      return 0;
    }
    // Half as much again as is saved, for scratch space.
    return 1.5 * (measure(space, grid.spec(0)) + measure(space, grid.spec(grid.size() - 1))) / 2;
  }

  private static double measure(Space space, Spec spec) {
    Terms terms = space.variants().get(space.variants().size() - 1);
    double[] row = new double[space.sweep().instruments()];
    Allocator allocator = spec.create(terms.setting(row.length));
    Random random = new Random(1);
    int size = 0;
    try {
      for (int n = 1; n <= Math.min(TRIAL_ROWS, space.sweep().rows()); n++) {
        Arrays.setAll(row, j -> 0.01 * random.nextGaussian());
        allocator.observe(row);
        if (n % 64 == 0 || n == space.sweep().rows()) {
          int before = size;
          size = savedSize(allocator);
          if (size == before) {
            break;
          }
        }
      }
    } catch (ArithmeticException | MathRuntimeException e) {
      return size; // The sweep gives such a point its status.
    }
    return size;
  }

  private static int savedSize(Allocator allocator) {
    try (DataOutputStream counter = new DataOutputStream(OutputStream.nullOutputStream())) {
      allocator.write(counter);
      return counter.size();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
