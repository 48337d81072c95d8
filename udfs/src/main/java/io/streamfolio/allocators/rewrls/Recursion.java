package io.streamfolio.allocators.rewrls;

import static io.streamfolio.allocators.rewrls.Inverse.SHRINK;

import io.streamfolio.allocators.UniverseChange;
import io.streamfolio.numerics.ArrayIo;
import io.streamfolio.numerics.Lanes;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;

/**
 * Robust recursive least squares, for several models side by side. With p = Px̃ and g = q/(λ +
 * q·x̃'p), a sample takes β to β + g·e·p, and P to (P − g·pp')·min(1/λ, cap·d/tr P).
 *
 * <p>P is kept as s·Q, so that forgetting changes one number. A lane's bits do not depend on its
 * neighbours, or on whether it has any.
 */
final class Recursion {
  // Where each lane's own values are, from the lane's number on. A choice is 1 or 0.
  static final int SCALE = 0;
  static final int LAMBDA = Lanes.WIDTH;
  static final int CAP = 2 * Lanes.WIDTH;
  static final int HUBER = 3 * Lanes.WIDTH;
  static final int PUBLISHED = 4 * Lanes.WIDTH;

  /** Above this many instruments, vectors run along the rows of P and not across lanes. */
  private static final int NARROW = 64;

  /** s is folded into Q when it leaves 2^±this. */
  private static final int MAX_EXPONENT = 100;

  private final List<Model> models;
  private final int instruments;
  private final double[] own = new double[5 * Lanes.WIDTH];
  private final RecursionKernels kernels;
  private final Inverse inverse;

  /** Starts every lane at β = 1 and P = I. There are at most {@link #lanesFor} of them. */
  Recursion(List<Model> models, int instruments) {
    this.models = models;
    this.instruments = instruments;
    int width = models.size() == 1 ? 1 : Lanes.WIDTH;
    kernels = RecursionKernels.of(width);
    inverse =
        instruments > NARROW && width == 1
            ? new WideInverse(instruments)
            : new PackedInverse(instruments, width, kernels);
    Arrays.fill(own, SCALE, HUBER, 1);
    for (int lane = 0; lane < models.size(); lane++) {
      Model model = models.get(lane);
      own[LAMBDA + lane] = model.lambda();
      own[CAP + lane] = (model.published() ? 1e12 : 1e4) * instruments;
      own[HUBER + lane] = model.huber() ? 1 : 0;
      own[PUBLISHED + lane] = model.published() ? 1 : 0;
      for (int j = 0; j < instruments; j++) {
        inverse.set(j, j, lane, 1);
        inverse.beta[inverse.at(j, lane)] = 1;
      }
    }
  }

  /** How many lanes it pays to run together. */
  static int lanesFor(int instruments) {
    return instruments > NARROW ? 1 : Lanes.WIDTH;
  }

  /** Learns from samples of {@link RobustScale#standardise}. A lane skips one that is all zero. */
  void update(Lanes samples) {
    inverse.multiply(samples);
    kernels.gain(inverse.sums, own, samples.array(), instruments, inverse.lanes);
    for (int lane = 0, count = models.size(); lane < count; lane++) {
      double scale = own[SCALE + lane];
      if (Math.abs(Math.getExponent(scale)) > MAX_EXPONENT && Double.isFinite(scale)) {
        fold(lane);
      }
    }
  }

  /** A power of two moves from s to Q without changing a bit of P. */
  private void fold(int lane) {
    double factor = Math.scalb(1.0, Math.getExponent(own[SCALE + lane]));
    own[SCALE + lane] /= factor;
    inverse.sums[SHRINK + lane] *= factor;
    for (int i = 0; i < instruments; i++) {
      for (int j = 0; j <= i; j++) {
        inverse.set(i, j, lane, factor * inverse.get(i, j, lane));
      }
    }
  }

  /** Fills in each lane's β, times a factor for each instrument. */
  void coefficients(double[] factors, Lanes out) {
    kernels.coefficients(
        inverse.direction, inverse.beta, inverse.sums, factors, out.array(), inverse.lanes);
  }

  /** A joiner starts as everything did, at β = 1 and P = 1. A leaver's row and column go. */
  Recursion follow(UniverseChange change) {
    Recursion next = new Recursion(models, change.instruments());
    for (int lane = 0; lane < models.size(); lane++) {
      for (int i = 0; i < change.instruments(); i++) {
        int row = change.origin(i);
        if (row < 0) {
          continue;
        }
        next.inverse.beta[next.inverse.at(i, lane)] = inverse.coefficient(row, lane);
        for (int j = 0; j <= i; j++) {
          int column = change.origin(j);
          if (column >= 0) {
            double entry = inverse.entry(Math.max(row, column), Math.min(row, column), lane);
            next.inverse.set(i, j, lane, own[SCALE + lane] * entry);
          }
        }
      }
    }
    return next;
  }

  void write(DataOutput out) throws IOException {
    ArrayIo.write(out, Arrays.copyOf(own, models.size()));
    ArrayIo.write(out, inverse.state());
  }

  void read(DataInput in) throws IOException {
    double[] scales = new double[models.size()];
    ArrayIo.read(in, scales);
    System.arraycopy(scales, 0, own, SCALE, scales.length);
    ArrayIo.read(in, inverse.state());
  }
}
