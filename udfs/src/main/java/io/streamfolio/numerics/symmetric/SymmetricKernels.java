package io.streamfolio.numerics.symmetric;

import static io.streamfolio.numerics.Lanes.LEAD;
import static io.streamfolio.numerics.symmetric.SymmetricLanes.start;
import static java.lang.Math.fma;

import io.streamfolio.numerics.Simd;

/** The loops over a packed lower triangle of order n in w lanes. */
class SymmetricKernels {
  /** Where each lane's value is in the running state of {@link #shiftedForms}, in sets of lanes. */
  static final int INVERSE = 0;

  static final int LEFT = 1;
  static final int RIGHT = 2;
  static final int MIXED = 3;
  static final int SQUARE = 4;
  static final int SHIFT = 5;
  static final int ITEMS = 6;

  private static final SymmetricKernels PLAIN = new SymmetricKernels();

  /** Loaded on first use, as in {@code LaneKernels}. */
  private static final class Full {
    static final SymmetricKernels KERNELS =
        Simd.choose(SymmetricKernels.class, SymmetricKernels::new);
  }

  static SymmetricKernels of(int width) {
    return width == 1 ? PLAIN : Full.KERNELS;
  }

  /** S ← λS + xx' + c·yy'. */
  void update(double[] s, double[] lambda, double[] x, double[] c, double[] y, int n, int w) {
    for (int k = 0; k < w; k++) {
      int at = LEAD + k;
      for (int i = LEAD + k; i < LEAD + n * w; i += w) {
        double cy = c[k] * y[i];
        for (int j = LEAD + k; j <= i; j += w, at += w) {
          s[at] = fma(cy, y[j], fma(x[i], x[j], lambda[k] * s[at]));
        }
      }
    }
  }

  void traces(double[] s, double[] traces, int n, int w) {
    for (int k = 0; k < w; k++) {
      double trace = 0;
      for (int i = 0; i < n; i++) {
        trace += s[LEAD + (start(i) + i) * w + k];
      }
      traces[k] = trace;
    }
  }

  /** S ← S + xy' + yx'. */
  void addPair(double[] s, double[] x, double[] y, int n, int w) {
    for (int k = 0; k < w; k++) {
      int at = LEAD + k;
      for (int i = LEAD + k; i < LEAD + n * w; i += w) {
        for (int j = LEAD + k; j <= i; j += w, at += w) {
          s[at] = fma(y[i], x[j], fma(x[i], y[j], s[at]));
        }
      }
    }
  }

  /** S ← DSD. */
  void scaleBothSides(double[] s, double[] d, int n, int w) {
    for (int k = 0; k < w; k++) {
      int at = LEAD + k;
      for (int i = LEAD + k; i < LEAD + n * w; i += w) {
        for (int j = LEAD + k; j <= i; j += w, at += w) {
          s[at] *= d[i] * d[j];
        }
      }
    }
  }

  /** Solves (T + δI)z = b for a tridiagonal T that the lanes share, and each lane's own δ. */
  void solveTridiagonal(
      double[] diagonal,
      double[] off,
      double[] b,
      double[] shifts,
      double[] z,
      double[] ratios,
      int w) {
    for (int k = 0; k < w; k++) {
      double ratio = 0;
      double value = 0;
      int at = LEAD + k;
      for (int i = 0; i < diagonal.length; i++, at += w) {
        double beside = i == 0 ? 0 : -off[i - 1];
        double inverse = 1 / fma(beside, ratio, diagonal[i] + shifts[k]);
        value = fma(beside, value, b[i]) * inverse;
        ratio = off[i] * inverse;
        z[at] = value;
        ratios[at] = ratio;
      }
      for (at -= 2 * w; at >= LEAD; at -= w) {
        value = fma(-ratios[at], value, z[at]);
        z[at] = value;
      }
    }
  }

  /** z = Sx. */
  void times(double[] s, double[] x, double[] z, int n, int w) {
    for (int k = 0; k < w; k++) {
      int at = LEAD + k;
      for (int i = LEAD + k; i < LEAD + n * w; i += w, at += w) {
        double sum = 0;
        for (int j = LEAD + k; j < i; j += w, at += w) {
          sum = fma(s[at], x[j], sum);
          z[j] = fma(s[at], x[i], z[j]);
        }
        z[i] = fma(s[at], x[i], sum);
      }
    }
  }

  /** y ← y + a·x. */
  void addMultiple(double[] a, double[] x, double[] y, int n, int w) {
    for (int k = 0; k < w; k++) {
      for (int at = LEAD + k; at < LEAD + n * w; at += w) {
        y[at] = fma(a[k], x[at], y[at]);
      }
    }
  }

  /** Takes from column j what the factor's earlier columns account for, four rows at a time. */
  void eliminate(double[] s, int j, int n, int w) {
    for (int k = 0; k < w; k++) {
      int own = LEAD + start(j) * w + k;
      for (int i = j; i < n; i += 4) {
        int row0 = LEAD + start(i) * w + k;
        int row1 = LEAD + start(Math.min(i + 1, n - 1)) * w + k;
        int row2 = LEAD + start(Math.min(i + 2, n - 1)) * w + k;
        int row3 = LEAD + start(Math.min(i + 3, n - 1)) * w + k;
        double s0 = s[row0 + j * w];
        double s1 = s[row1 + j * w];
        double s2 = s[row2 + j * w];
        double s3 = s[row3 + j * w];
        for (int t = 0; t < j * w; t += w) {
          double factor = -s[own + t];
          s0 = fma(factor, s[row0 + t], s0);
          s1 = fma(factor, s[row1 + t], s1);
          s2 = fma(factor, s[row2 + t], s2);
          s3 = fma(factor, s[row3 + t], s3);
        }
        s[row0 + j * w] = s0;
        s[row1 + j * w] = s1;
        s[row2 + j * w] = s2;
        s[row3 + j * w] = s3;
      }
    }
  }

  /** Finishes column j of the factor, whose diagonal holds reciprocals. */
  void pivot(double[] s, double[] ridges, int j, int n, int w) {
    for (int k = 0; k < w; k++) {
      int at = LEAD + (start(j) + j) * w + k;
      double inverse = 1 / Math.sqrt((s[at] < 0 ? 0 : s[at]) + ridges[LEAD + j * w + k]);
      s[at] = inverse;
      for (int i = j + 1; i < n; i++) {
        at += i * w;
        s[at] *= inverse;
      }
    }
  }

  /** b ← (LL')⁻¹b. */
  void solve(double[] l, double[] b, int n, int w) {
    for (int k = 0; k < w; k++) {
      int at = LEAD + k;
      for (int i = LEAD + k; i < LEAD + n * w; i += w, at += w) {
        double sum = 0;
        for (int j = LEAD + k; j < i; j += w, at += w) {
          sum = fma(l[at], b[j], sum);
        }
        b[i] = (b[i] - sum) * l[at];
      }
      for (int i = LEAD + k + (n - 1) * w; i >= LEAD; i -= w) {
        at -= w;
        b[i] *= l[at];
        for (int j = i - w; j >= LEAD; j -= w) {
          at -= w;
          b[j] = fma(-b[i], l[at], b[j]);
        }
      }
    }
  }

  /**
   * Takes row i of a tridiagonal T into the forms of some shifts δ. With T + δI = LDL', each form
   * is a sum over the entries of L⁻¹p and L⁻¹q.
   */
  void shiftedForms(
      double[] s,
      double[] below,
      double[] p,
      double[] q,
      int i,
      double[] state,
      int shifts,
      int w) {
    for (int k = 0; k < w; k++) {
      double diagonal = s[LEAD + (start(i) + i) * w + k];
      int own = LEAD + i * w + k;
      for (int at = LEAD + k; at < LEAD + shifts * ITEMS * w; at += ITEMS * w) {
        double multiplier = -below[own] * state[at + INVERSE * w];
        double rest = fma(multiplier, below[own], diagonal);
        double inverse = 1 / ((rest < 0 ? 0 : rest) + state[at + SHIFT * w]);
        double left = fma(multiplier, state[at + LEFT * w], p[own]);
        double right = fma(multiplier, state[at + RIGHT * w], q[own]);
        state[at + INVERSE * w] = inverse;
        state[at + LEFT * w] = left;
        state[at + RIGHT * w] = right;
        state[at + MIXED * w] = fma(left, right * inverse, state[at + MIXED * w]);
        state[at + SQUARE * w] = fma(right, right * inverse, state[at + SQUARE * w]);
      }
    }
  }
}
