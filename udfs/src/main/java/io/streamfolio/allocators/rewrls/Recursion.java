package io.streamfolio.allocators.rewrls;

import static io.streamfolio.allocators.rewrls.Inverse.ENERGY;
import static io.streamfolio.allocators.rewrls.Inverse.FIT;
import static io.streamfolio.allocators.rewrls.Inverse.NORM;
import static io.streamfolio.allocators.rewrls.Inverse.SHRINK;
import static io.streamfolio.allocators.rewrls.Inverse.STEP;
import static io.streamfolio.allocators.rewrls.Inverse.TRACE;

import io.streamfolio.allocators.UniverseChange;
import io.streamfolio.numerics.ArrayIo;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;

/**
 * Robust recursive least squares, for several forgetting factors side by side. With p = Px̃ and g =
 * q/(λ + q·x̃'p), a sample takes β to β + g·e·p, and P to (P − g·pp')·min(1/λ, cap·d/tr P).
 *
 * <p>P is kept as s·Q, so that forgetting changes one number. A lane's bits do not depend on its
 * neighbours, or on whether it has any.
 */
public final class Recursion {
  /** The most forgetting factors that one recursion takes. */
  public static final int LANES = 8;

  /** Above this many instruments, vectors run along the rows of P and not across lanes. */
  private static final int NARROW = 64;

  /** s is folded into Q when it leaves 2^±this. */
  private static final int MAX_EXPONENT = 100;

  private final Model model;
  private final int instruments;
  private final double[] forgettingFactors;
  private final double[] scales;
  private final Inverse inverse;

  /** Starts every lane at β = 1 and P = I. */
  public Recursion(Model model, int instruments, double[] forgettingFactors) {
    this.model = model;
    this.instruments = instruments;
    this.forgettingFactors = forgettingFactors.clone();
    int count = forgettingFactors.length;
    scales = new double[count];
    Arrays.fill(scales, 1);
    inverse =
        instruments > NARROW
            ? new WideInverse(instruments, count)
            : new PackedInverse(instruments, count == 1 ? 1 : LANES);
    for (int lane = 0; lane < count; lane++) {
      for (int j = 0; j < instruments; j++) {
        inverse.set(j, j, lane, 1);
        inverse.beta[inverse.at(j, lane)] = 1;
      }
    }
  }

  /** How many lanes it pays to run together. */
  public static int lanesFor(int instruments) {
    return instruments > NARROW ? 1 : LANES;
  }

  /** Learns from a sample of {@link RobustScale#standardise}. */
  public void update(double[] sample) {
    inverse.multiply(sample);
    double response = sample[instruments];
    double unit = model.published() ? 1 : 1 / response;
    double cap = (model.published() ? 1e12 : 1e4) * instruments;
    double[] sums = inverse.sums;
    for (int lane = 0; lane < scales.length; lane++) {
      double scale = scales[lane];
      double lambda = forgettingFactors[lane];
      double error = response - sums[FIT + lane];
      double weight = model.huber() ? Loss.huber(error * unit) : Loss.logCosh(error * unit);
      double shrink = weight * scale / (lambda + weight * scale * sums[ENERGY + lane]);
      sums[STEP + lane] = shrink * error;
      sums[SHRINK + lane] = shrink;
      scales[lane] =
          Math.min(scale / lambda, cap / (sums[TRACE + lane] - shrink * sums[NORM + lane]));
    }
    for (int lane = 0; lane < scales.length; lane++) {
      if (Math.abs(Math.getExponent(scales[lane])) > MAX_EXPONENT
          && Double.isFinite(scales[lane])) {
        fold(lane);
      }
    }
  }

  /** A power of two moves from s to Q without changing a bit of P. */
  private void fold(int lane) {
    double factor = Math.scalb(1.0, Math.getExponent(scales[lane]));
    scales[lane] /= factor;
    inverse.sums[SHRINK + lane] *= factor;
    for (int i = 0; i < instruments; i++) {
      for (int j = 0; j <= i; j++) {
        inverse.set(i, j, lane, factor * inverse.get(i, j, lane));
      }
    }
  }

  /** Fills in a lane's β. */
  public void coefficients(int lane, double[] beta) {
    for (int j = 0; j < instruments; j++) {
      beta[j] = inverse.coefficient(j, lane);
    }
  }

  /** A joiner starts as everything did, at β = 1 and P = 1. A leaver's row and column go. */
  public Recursion follow(UniverseChange change) {
    Recursion next = new Recursion(model, change.instruments(), forgettingFactors);
    for (int lane = 0; lane < scales.length; lane++) {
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
            next.inverse.set(i, j, lane, scales[lane] * entry);
          }
        }
      }
    }
    return next;
  }

  public void write(DataOutput out) throws IOException {
    ArrayIo.write(out, scales);
    ArrayIo.write(out, inverse.state());
  }

  public void read(DataInput in) throws IOException {
    ArrayIo.read(in, scales);
    ArrayIo.read(in, inverse.state());
  }
}
