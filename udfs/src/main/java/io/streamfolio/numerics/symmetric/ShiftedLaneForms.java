package io.streamfolio.numerics.symmetric;

import static io.streamfolio.numerics.Lanes.LEAD;
import static io.streamfolio.numerics.symmetric.SymmetricKernels.ITEMS;
import static io.streamfolio.numerics.symmetric.SymmetricKernels.MIXED;
import static io.streamfolio.numerics.symmetric.SymmetricKernels.SHIFT;
import static io.streamfolio.numerics.symmetric.SymmetricKernels.SQUARE;
import static io.streamfolio.numerics.symmetric.SymmetricLanes.start;

import io.streamfolio.numerics.LaneKernels;
import io.streamfolio.numerics.Lanes;
import java.util.Arrays;

/** {@link ShiftedForms} for a small matrix in each lane, with vectors across the lanes. */
public final class ShiftedLaneForms {
  /** The most shifts at a time. Their recurrences are interleaved, which hides the divisions. */
  public static final int SHIFTS = 25;

  private final int order;
  private final int width;
  private final SymmetricLanes matrix;
  private final SymmetricKernels kernels;
  private final LaneKernels vectors;
  private final Lanes p;
  private final Lanes q;
  private final Lanes below;
  private final Lanes v;
  private final Lanes w;
  private final Lanes state;
  private final double[] factors = new double[Lanes.WIDTH];

  public ShiftedLaneForms(int order, int lanes) {
    this.order = order;
    matrix = new SymmetricLanes(order, lanes);
    p = new Lanes(order, lanes);
    q = new Lanes(order, lanes);
    below = new Lanes(order, lanes);
    v = new Lanes(order, lanes);
    w = new Lanes(order, lanes);
    state = new Lanes(SHIFTS * ITEMS, lanes);
    width = p.width();
    kernels = SymmetricKernels.of(width);
    vectors = LaneKernels.of(width);
  }

  /** Prepares the forms p'(G + δI)⁻¹1 and 1'(G + δI)⁻¹1. */
  public void reduce(SymmetricLanes g, Lanes left) {
    matrix.entries().set(g.entries());
    p.set(left);
    q.fill(1);
    for (int i = order - 1; i > 0; i--) {
      chooseReflection(i);
      reflect(i);
    }
  }

  /** Finds the v whose I − vv' clears row i up to the entry beside its diagonal. */
  private void chooseReflection(int i) {
    System.arraycopy(matrix.entries().array(), LEAD + start(i) * width, v.array(), LEAD, i * width);
    vectors.dot(v.array(), v.array(), i, width, factors);
    for (int lane = 0; lane < width; lane++) {
      double last = v.get(i - 1, lane);
      double image = Reflections.image(factors[lane], last);
      below.set(i, lane, image);
      v.set(i - 1, lane, last - image);
      factors[lane] = Reflections.scale(image, last - image);
    }
    vectors.scale(v.array(), i, width, factors);
  }

  private void reflect(int i) {
    kernels.times(matrix.entries().array(), v.array(), w.array(), i, width);
    takeAlong(w, i, 0.5);
    Arrays.fill(factors, -1);
    vectors.scale(w.array(), i, width, factors);
    kernels.addPair(matrix.entries().array(), v.array(), w.array(), i, width);
    takeAlong(p, i, 1);
    takeAlong(q, i, 1);
  }

  /** x ← x − share·(v'x)·v. */
  private void takeAlong(Lanes x, int n, double share) {
    vectors.dot(v.array(), x.array(), n, width, factors);
    for (int lane = 0; lane < width; lane++) {
      factors[lane] *= -share;
    }
    kernels.addMultiple(factors, v.array(), x.array(), n, width);
  }

  /** Evaluates the forms at the first {@code count} of each lane's positive shifts. */
  public void evaluate(Lanes shifts, int count) {
    state.fill(0);
    for (int s = 0; s < count; s++) {
      System.arraycopy(
          shifts.array(),
          LEAD + s * width,
          state.array(),
          LEAD + (s * ITEMS + SHIFT) * width,
          width);
    }
    for (int i = 0; i < order; i++) {
      kernels.shiftedForms(
          matrix.entries().array(),
          below.array(),
          p.array(),
          q.array(),
          i,
          state.array(),
          count,
          width);
    }
  }

  /** The first form over the second, at a shift just evaluated. */
  public double ratio(int shift, int lane) {
    return state.get(shift * ITEMS + MIXED, lane) / state.get(shift * ITEMS + SQUARE, lane);
  }
}
