package io.streamfolio.numerics;

import static io.streamfolio.numerics.Lanes.LEAD;
import static java.lang.Math.fma;

/** The loops of {@link Lanes} and {@link Matrix}, over arrays of n entries in w lanes. */
public class LaneKernels {
  private static final LaneKernels PLAIN = new LaneKernels();

  /** Loaded on first use, so that a single backtest does not pay for the Vector API. */
  private static final class Full {
    static final LaneKernels KERNELS = Simd.choose(LaneKernels.class, LaneKernels::new);
  }

  public static LaneKernels of(int width) {
    return width == 1 ? PLAIN : Full.KERNELS;
  }

  void spread(double[] vector, int first, double[] a, int n, int w) {
    for (int k = 0; k < w; k++) {
      for (int j = 0; j < n; j++) {
        a[LEAD + j * w + k] = vector[first + j];
      }
    }
  }

  public void dot(double[] a, double[] b, int n, int w, double[] products) {
    for (int k = 0; k < w; k++) {
      double sum = 0;
      for (int at = LEAD + k; at < LEAD + n * w; at += w) {
        sum += a[at] * b[at];
      }
      products[k] = sum;
    }
  }

  void sums(double[] a, int n, int w, double[] sums, double[] sizes) {
    for (int k = 0; k < w; k++) {
      double sum = 0;
      double size = 0;
      for (int at = LEAD + k; at < LEAD + n * w; at += w) {
        sum += a[at];
        size += Math.abs(a[at]);
      }
      sums[k] = sum;
      sizes[k] = size;
    }
  }

  public void scale(double[] a, int n, int w, double[] factors) {
    for (int k = 0; k < w; k++) {
      for (int at = LEAD + k; at < LEAD + n * w; at += w) {
        a[at] *= factors[k];
      }
    }
  }

  void scaleAndAdd(double[] a, int n, int w, double[] factors, double[] terms) {
    for (int k = 0; k < w; k++) {
      for (int at = LEAD + k; at < LEAD + n * w; at += w) {
        a[at] = a[at] * factors[k] + terms[k];
      }
    }
  }

  void inverseRoots(double[] a, int n, int w) {
    for (int at = LEAD; at < LEAD + n * w; at++) {
      a[at] = 0 < a[at] ? 1 / Math.sqrt(a[at]) : 0;
    }
  }

  void add(double[] a, double[] b, int n, int w) {
    for (int at = LEAD; at < LEAD + n * w; at++) {
      a[at] += b[at];
    }
  }

  void multiply(double[] a, double[] b, int n, int w) {
    for (int at = LEAD; at < LEAD + n * w; at++) {
      a[at] *= b[at];
    }
  }

  void normalise(double[] a, int n, int w, double[] sums) {
    for (int k = 0; k < w; k++) {
      double sum = 0;
      for (int at = LEAD + k; at < LEAD + n * w; at += w) {
        sum += a[at];
      }
      for (int at = LEAD + k; at < LEAD + n * w; at += w) {
        a[at] *= 1 / sum;
      }
      sums[k] = sum;
    }
  }

  void addRows(double[] m, double[] factors, double[] sum) {
    for (int i = 0; i < factors.length; i++) {
      for (int j = 0; factors[i] != 0 && j < sum.length; j++) {
        sum[j] = fma(factors[i], m[LEAD + i * sum.length + j], sum[j]);
      }
    }
  }

  /** M += ab' + cd', for the four rows of another matrix. */
  void addTwoProducts(double[] m, double[] u, int rows, int stride) {
    for (int i = LEAD, at = LEAD; i < LEAD + rows; i++) {
      for (int j = LEAD; j < LEAD + stride; j++, at++) {
        m[at] = fma(u[i + 2 * stride], u[j + 3 * stride], fma(u[i], u[j + stride], m[at]));
      }
    }
  }

  void addSquare(double[] m, double[] u, int rows, int stride) {
    for (int i = 0, at = LEAD; i < rows; i++) {
      for (int j = 0; j < stride; j++, at++) {
        m[at] = fma(u[LEAD + i], u[LEAD + j], m[at]);
      }
    }
  }

  /**
   * C[r] += Σ A[r][t]·B[t] over t &lt; depth in turn, for r &lt; rows. An entry of B or C has w
   * lanes, and one of A is shared by them. Four rows go together; the last stands in for any that
   * are missing. If aRow is 1, A must have entries up to a multiple of eight rows.
   */
  void addProduct(
      double[] a,
      int aFirst,
      int aRow,
      int aStep,
      double[] b,
      int bFirst,
      int bStep,
      double[] c,
      int cFirst,
      int cRow,
      int rows,
      int depth,
      int w) {
    for (int k = 0; k < w; k++) {
      for (int r = 0; r < rows; r += 4) {
        int r1 = Math.min(r + 1, rows - 1);
        int r2 = Math.min(r + 2, rows - 1);
        int r3 = Math.min(r + 3, rows - 1);
        double c0 = c[cFirst + r * cRow + k];
        double c1 = c[cFirst + r1 * cRow + k];
        double c2 = c[cFirst + r2 * cRow + k];
        double c3 = c[cFirst + r3 * cRow + k];
        for (int t = 0, i = aFirst, j = bFirst + k; t < depth; t++, i += aStep, j += bStep) {
          c0 = fma(a[i + r * aRow], b[j], c0);
          c1 = fma(a[i + r1 * aRow], b[j], c1);
          c2 = fma(a[i + r2 * aRow], b[j], c2);
          c3 = fma(a[i + r3 * aRow], b[j], c3);
        }
        c[cFirst + r * cRow + k] = c0;
        c[cFirst + r1 * cRow + k] = c1;
        c[cFirst + r2 * cRow + k] = c2;
        c[cFirst + r3 * cRow + k] = c3;
      }
    }
  }
}
