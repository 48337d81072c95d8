package io.streamfolio.allocators.blend;

import static java.util.Objects.requireNonNull;

import io.streamfolio.StatePart;
import io.streamfolio.allocators.Allocator;
import io.streamfolio.allocators.Setting;
import io.streamfolio.allocators.UniverseChange;
import io.streamfolio.numerics.ArrayIo;
import io.streamfolio.numerics.Kernels;
import io.streamfolio.numerics.Simplex;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.function.UnaryOperator;
import org.hipparchus.exception.MathRuntimeException;
import org.jspecify.annotations.Nullable;

/** An allocator that trades on paper, and its record after costs. */
final class Expert {
  private static final StatePart PART = new StatePart("expert", 1);

  /** Null after a numerical failure. */
  private @Nullable Allocator allocator;

  private double[] held;
  private double owed;

  // Of its returns so far, each counted less as it ages.
  private double sum;
  private double squares;

  Expert(Allocator allocator, int instruments) {
    this.allocator = allocator;
    held = new double[instruments];
  }

  /** Earns a row, and learns from it. */
  void observe(double[] returns, double decay) {
    double growth = 1 + Simplex.dot(held, returns);
    double value = Math.max(-1, growth - 1 - owed);
    sum = decay * sum + value;
    squares = decay * decay * squares + value * value;
    owed = 0;
    for (int j = 0; j < held.length; j++) {
      held[j] = growth > 0 ? held[j] * (1 + returns[j]) / growth : 0;
    }
    attempt(
        own -> {
          own.observe(returns);
          return own;
        });
  }

  private void attempt(UnaryOperator<Allocator> step) {
    try {
      allocator = allocator == null ? null : step.apply(allocator);
    } catch (ArithmeticException | MathRuntimeException e) {
      allocator = null;
    }
  }

  /** Trades to its target, which it gives; all 0 if it has none. Its first purchase is free. */
  double[] trade(Setting setting) {
    double[] target = new double[held.length];
    attempt(
        own -> {
          own.target(target);
          return own;
        });
    if (allocator == null || !Kernels.isFinite(target)) {
      Arrays.fill(target, 0);
    }
    setting.limits().project(target);
    for (int j = 0; squares > 0 && j < held.length; j++) {
      owed += setting.cost() * Math.abs(target[j] - held[j]);
    }
    held = target.clone();
    return target;
  }

  /** Its t-statistic, which without skill is about a standard normal variable. */
  double evidence() {
    return squares > 0 && Double.isFinite(squares) ? sum / Math.sqrt(squares) : 0;
  }

  void follow(UniverseChange change) {
    attempt(own -> own.follow(change));
    held = change.vector(held, joiner -> 0);
  }

  void write(DataOutput output) throws IOException {
    PART.write(
        output,
        out -> {
          ArrayIo.write(out, held, new double[] {owed, sum, squares});
          out.writeInt(allocator == null ? 0 : allocator.stateVersion());
          if (allocator != null) {
            allocator.write(out);
          }
        });
  }

  void read(DataInput input) throws IOException {
    PART.read(
        input,
        (in, unused) -> {
          ArrayIo.read(in, held);
          owed = in.readDouble();
          sum = in.readDouble();
          squares = in.readDouble();
          int version = in.readInt();
          if (version == 0) {
            allocator = null;
          } else {
            requireNonNull(allocator).read(in, version);
          }
        });
  }
}
