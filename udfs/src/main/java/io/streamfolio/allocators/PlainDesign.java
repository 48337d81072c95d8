package io.streamfolio.allocators;

import static java.util.Objects.requireNonNull;

import io.streamfolio.StatePart;
import io.streamfolio.numerics.Lanes;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.UnaryOperator;
import org.hipparchus.exception.MathRuntimeException;
import org.jspecify.annotations.Nullable;

/** The design of a plain {@link Allocator}: each lane holds one, and nothing is assumed of it. */
final class PlainDesign implements ReturnsSignal.Reader {
  /** A grid this small is not worth trying out, which takes as long as a short backtest. */
  private static final int FEW = 16;

  private static final int TRIAL_ROWS = 1024;

  private final Grid grid;
  private double measured = Double.NaN;

  PlainDesign(Grid grid) {
    this.grid = grid;
  }

  @Override
  public Rule<double[]> rule(List<Spec> specs, int[] views, Setting setting) {
    return new SideBySide(specs, setting);
  }

  /** Lanes speed up only the ledgers, and a small grid gains more from being spread. */
  @Override
  public int lanes(Setting setting) {
    return grid.size() > Lanes.WIDTH * FEW ? Lanes.WIDTH : 1;
  }

  @Override
  public boolean followsSchedule(Spec spec, Setting setting) {
    return true;
  }

  @Override
  public boolean followsLimits() {
    return true;
  }

  @Override
  public void check(Spec spec, Setting setting) {
    spec.create(setting);
  }

  @Override
  public void readAlone(DataInput in, int version, Signal<double[]> signal, Rule<double[]> rule)
      throws IOException {
    requireNonNull(((SideBySide) rule).allocators[0]).read(in, version);
  }

  /** Measured on the grid's first and last point, with half as much again for scratch space. */
  @Override
  public double laneBytes(Spec spec, Setting setting) {
    if (Double.isNaN(measured) && grid.size() > FEW) {
      measured =
          0.75 * (measure(grid.spec(0), setting) + measure(grid.spec(grid.size() - 1), setting));
    }
    return Double.isNaN(measured) ? 0 : measured;
  }

  private static double measure(Spec spec, Setting setting) {
    double[] row = new double[setting.instruments()];
    Allocator allocator = spec.create(setting);
    Random random = new Random(1);
    int size = 0;
    try {
      for (int n = 1; n <= TRIAL_ROWS; n++) {
        Arrays.setAll(row, j -> 0.01 * random.nextGaussian());
        allocator.observe(row);
        if (n % 64 == 0) {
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

  private static final class SideBySide implements Rule<double[]> {
    private final String name;

    /** Null after a numerical failure. */
    private final @Nullable Allocator[] allocators;

    private double[] scratch;

    SideBySide(List<Spec> specs, Setting setting) {
      name = specs.get(0).type().name();
      allocators = specs.stream().map(spec -> spec.create(setting)).toArray(Allocator[]::new);
      scratch = new double[setting.instruments()];
    }

    private void attempt(int lane, UnaryOperator<Allocator> step) {
      Allocator allocator = allocators[lane];
      try {
        allocators[lane] = allocator == null ? null : step.apply(allocator);
      } catch (ArithmeticException | MathRuntimeException e) {
        allocators[lane] = null;
      }
    }

    @Override
    public void observe(double[] returns) {
      for (int lane = 0; lane < allocators.length; lane++) {
        // A copy, so that one which writes on its row cannot mislead the others.
        System.arraycopy(returns, 0, scratch, 0, scratch.length);
        attempt(
            lane,
            allocator -> {
              allocator.observe(scratch);
              return allocator;
            });
      }
    }

    @Override
    public void target(double[] returns, Lanes weights) {
      for (int lane = 0; lane < allocators.length; lane++) {
        Arrays.fill(scratch, 0);
        attempt(
            lane,
            allocator -> {
              allocator.target(scratch);
              return allocator;
            });
        if (allocators[lane] == null) {
          Arrays.fill(scratch, Double.NaN);
        }
        weights.set(lane, scratch);
      }
    }

    @Override
    public Rule<double[]> follow(UniverseChange change) {
      for (int lane = 0; lane < allocators.length; lane++) {
        attempt(lane, allocator -> allocator.follow(change));
      }
      scratch = new double[change.instruments()];
      return this;
    }

    @Override
    public Map<String, Double> diagnostics(int lane) {
      Allocator allocator = allocators[lane];
      return allocator == null ? Map.of() : allocator.diagnostics();
    }

    @Override
    public void write(DataOutput out) throws IOException {
      for (Allocator allocator : allocators) {
        out.writeBoolean(allocator != null);
        if (allocator != null) {
          new StatePart(name, allocator.stateVersion()).write(out, allocator::write);
        }
      }
    }

    @Override
    public void read(DataInput in, int version) throws IOException {
      for (int lane = 0; lane < allocators.length; lane++) {
        Allocator allocator = requireNonNull(allocators[lane]);
        if (in.readBoolean()) {
          new StatePart(name, allocator.stateVersion()).read(in, allocator::read);
        } else {
          allocators[lane] = null;
        }
      }
    }
  }
}
