package io.streamfolio.allocators;

import io.streamfolio.market.MemberChange;
import io.streamfolio.numerics.ArrayIo;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.function.IntToDoubleFunction;

/** Instruments joining or leaving a portfolio between two rows. Indices are the new ones. */
public final class UniverseChange implements MemberChange {
  private final int[] origins;
  private final double[][] histories;

  /**
   * Describes a change.
   *
   * @param origins each instrument's former index, or -1 for a joiner
   * @param histories each joiner's known returns, newest first, and ending with the last row that
   *     the allocator has observed; ignored for the others
   */
  public UniverseChange(int[] origins, double[][] histories) {
    this.origins = origins.clone();
    this.histories = histories.clone();
  }

  @Override
  public int instruments() {
    return origins.length;
  }

  /** The instrument's former index, or -1 if it joins. */
  public int origin(int instrument) {
    return origins[instrument];
  }

  /** Re-indexes a value per instrument, asking {@code joiner} for the new ones. */
  public double[] vector(double[] former, IntToDoubleFunction joiner) {
    double[] values = new double[origins.length];
    for (int j = 0; j < values.length; j++) {
      values[j] = origins[j] < 0 ? joiner.applyAsDouble(j) : former[origins[j]];
    }
    return values;
  }

  /** Re-indexes a square matrix. A joiner's row and column are zero but for {@code diagonal}. */
  public double[][] matrix(double[][] former, double diagonal) {
    double[][] values = new double[origins.length][];
    for (int i = 0; i < values.length; i++) {
      if (origins[i] < 0) {
        values[i] = new double[origins.length];
        values[i][i] = diagonal;
      } else {
        values[i] = vector(former[origins[i]], j -> 0);
      }
    }
    return values;
  }

  /** Re-indexes weights that sum to one: a joiner gets 1/d, and the others share the rest. */
  public double[] weights(double[] former) {
    double[] values = vector(former, j -> 0);
    double staying = 0;
    int joiners = 0;
    for (int j = 0; j < values.length; j++) {
      staying += values[j];
      joiners += origins[j] < 0 ? 1 : 0;
    }
    double share = 1.0 / values.length;
    for (int j = 0; j < values.length; j++) {
      boolean equal = origins[j] < 0 || !(staying > 0);
      values[j] = equal ? share : values[j] / staying * (1 - joiners * share);
    }
    return values;
  }

  /**
   * Before its known history a joiner gets the former members' mean, because zeros would make it
   * look free of risk.
   */
  @Override
  public double[] row(double[] former, int age, boolean logs) {
    double sum = 0;
    for (double value : former) {
      sum += value;
    }
    double mean = sum / former.length;
    return vector(
        former,
        j -> {
          if (age >= histories[j].length) {
            return mean;
          }
          return logs ? StrictMath.log1p(histories[j][age]) : histories[j][age];
        });
  }

  public void write(DataOutput out) throws IOException {
    ArrayIo.writeInts(out, origins);
    for (int j = 0; j < origins.length; j++) {
      ArrayIo.writeSized(out, origins[j] < 0 ? histories[j] : new double[0]);
    }
  }

  public static UniverseChange read(DataInput in) throws IOException {
    int[] origins = ArrayIo.readInts(in);
    double[][] histories = new double[origins.length][];
    for (int j = 0; j < origins.length; j++) {
      histories[j] = ArrayIo.readSized(in);
    }
    return new UniverseChange(origins, histories);
  }
}
