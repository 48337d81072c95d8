package io.streamfolio.sweep.run;

import io.streamfolio.numerics.ArrayIo;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A weighted sum of targets. Each term is cut into pieces of 32 bits that add up exactly, so
 * neither the order of the points nor their shards change a bit.
 */
final class Mixture {
  /** From 2^64 down to 2^-96. A double has room for the pieces of 2^21 terms. */
  private static final int PIECES = 6;

  private static final double LARGEST = 0x1p95;

  /** By instrument, with the sum of the weights last, and then by piece. */
  private final double[] pieces;

  Mixture(int instruments) {
    this(new double[PIECES * (instruments + 1)]);
  }

  private Mixture(double[] pieces) {
    this.pieces = pieces;
  }

  /** A target too large to be added is no use anyway. */
  void add(double weight, double[] target) {
    if (Arrays.stream(target).allMatch(each -> Math.abs(weight * each) < LARGEST)) {
      for (int j = 0; j < target.length; j++) {
        add(j, weight * target[j]);
      }
      add(target.length, weight);
    }
  }

  private void add(int place, double term) {
    double rest = term;
    double unit = 0x1p64;
    for (int at = PIECES * place; rest != 0 && at < PIECES * (place + 1); at++, unit *= 0x1p-32) {
      double piece = Math.rint(rest / unit) * unit;
      pieces[at] += piece;
      rest -= piece;
    }
  }

  Mixture plus(Mixture other) {
    double[] sums = new double[pieces.length];
    Arrays.setAll(sums, at -> pieces[at] + other.pieces[at]);
    return new Mixture(sums);
  }

  private double total(int place) {
    double total = 0;
    for (int at = PIECES * (place + 1) - 1; at >= PIECES * place; at--) {
      total += pieces[at];
    }
    return total;
  }

  /** The weighted mean; null if nothing has been added. */
  double @Nullable [] target() {
    int instruments = pieces.length / PIECES - 1;
    double weights = total(instruments);
    return weights > 0
        ? IntStream.range(0, instruments).mapToDouble(j -> total(j) / weights).toArray()
        : null;
  }

  void write(DataOutput out) throws IOException {
    ArrayIo.writeSized(out, pieces);
  }

  static Mixture read(DataInput in) throws IOException {
    return new Mixture(ArrayIo.readSized(in));
  }
}
