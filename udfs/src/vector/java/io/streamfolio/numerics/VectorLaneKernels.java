package io.streamfolio.numerics;

import static io.streamfolio.numerics.LaneSpecies.H;
import static io.streamfolio.numerics.LaneSpecies.L;
import static io.streamfolio.numerics.LaneSpecies.ONE;
import static io.streamfolio.numerics.LaneSpecies.PAIR;
import static io.streamfolio.numerics.LaneSpecies.SPECIES;
import static io.streamfolio.numerics.LaneSpecies.STRIDE;
import static io.streamfolio.numerics.LaneSpecies.ZERO;
import static io.streamfolio.numerics.LaneSpecies.index;
import static io.streamfolio.numerics.Lanes.LEAD;
import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/** {@link LaneKernels} across vector lanes, operation for operation, for a full set of lanes. */
final class VectorLaneKernels extends LaneKernels {
  private static final VectorSpecies<Double> S = SPECIES;

  /** Where one vector holds every lane, the high sums of {@link #neighbours} are four more rows. */
  private static final int BELOW = H == 0 ? 4 : 0;

  @Override
  void spread(double[] vector, int first, double[] a, int n, int w) {
    for (int j = first, at = LEAD; at != LEAD + n * L; j++, at += L) {
      DoubleVector value = broadcast(S, vector[j]);
      for (int k = 0; k < L; k += STRIDE) {
        value.intoArray(a, index(at) + k);
      }
    }
  }

  @Override
  public void dot(double[] a, double[] b, int n, int w, double[] products) {
    for (int k = 0; k < L; k += PAIR) {
      DoubleVector low = DoubleVector.zero(S);
      DoubleVector high = low;
      for (int next = LEAD + k, end = next + n * L; next != end; next += L) {
        int at = index(next);
        low = low.add(fromArray(S, a, at).mul(fromArray(S, b, at)));
        high = high.add(fromArray(S, a, at + H).mul(fromArray(S, b, at + H)));
      }
      low.intoArray(products, k);
      high.intoArray(products, k + H);
    }
  }

  @Override
  void sums(double[] a, int n, int w, double[] sums, double[] sizes) {
    for (int k = 0; k < L; k += STRIDE) {
      DoubleVector sum = DoubleVector.zero(S);
      DoubleVector size = sum;
      for (int at = LEAD + k, end = at + n * L; at != end; at += L) {
        DoubleVector value = fromArray(S, a, at);
        sum = sum.add(value);
        size = size.add(value.abs());
      }
      sum.intoArray(sums, k);
      size.intoArray(sizes, k);
    }
  }

  @Override
  public void scale(double[] a, int n, int w, double[] factors) {
    for (int k = 0; k < L; k += STRIDE) {
      DoubleVector factor = fromArray(S, factors, k);
      for (int at = LEAD + k, end = at + n * L; at != end; at += L) {
        fromArray(S, a, at).mul(factor).intoArray(a, at);
      }
    }
  }

  @Override
  void scaleAndAdd(double[] a, int n, int w, double[] factors, double[] terms) {
    for (int k = 0; k < L; k += STRIDE) {
      DoubleVector factor = fromArray(S, factors, k);
      DoubleVector term = fromArray(S, terms, k);
      for (int at = LEAD + k, end = at + n * L; at != end; at += L) {
        fromArray(S, a, at).mul(factor).add(term).intoArray(a, at);
      }
    }
  }

  @Override
  void inverseRoots(double[] a, int n, int w) {
    for (int at = LEAD; at != LEAD + n * L; at += STRIDE) {
      DoubleVector value = fromArray(S, a, at);
      ZERO.blend(ONE.div(value.sqrt()), ZERO.lt(value)).intoArray(a, at);
    }
  }

  @Override
  void add(double[] a, double[] b, int n, int w) {
    for (int at = LEAD; at != LEAD + n * L; at += STRIDE) {
      fromArray(S, a, at).add(fromArray(S, b, at)).intoArray(a, at);
    }
  }

  @Override
  void multiply(double[] a, double[] b, int n, int w) {
    for (int at = LEAD; at != LEAD + n * L; at += STRIDE) {
      fromArray(S, a, at).mul(fromArray(S, b, at)).intoArray(a, at);
    }
  }

  @Override
  void normalise(double[] a, int n, int w, double[] sums) {
    for (int k = 0; k < L; k += STRIDE) {
      DoubleVector sum = DoubleVector.zero(S);
      for (int at = LEAD + k, end = at + n * L; at != end; at += L) {
        sum = sum.add(fromArray(S, a, at));
      }
      DoubleVector factor = ONE.div(sum);
      for (int at = LEAD + k, end = at + n * L; at != end; at += L) {
        fromArray(S, a, at).mul(factor).intoArray(a, at);
      }
      sum.intoArray(sums, k);
    }
  }

  @Override
  void addRows(double[] m, double[] factors, double[] sum) {
    for (int i = 0; i < factors.length; i++) {
      if (factors[i] != 0) {
        DoubleVector factor = broadcast(S, factors[i]);
        for (int column = 0, next = LEAD + i * sum.length;
            column != sum.length;
            column += PAIR, next += PAIR) {
          int j = index(column);
          DoubleVector high =
              factor.fma(fromArray(S, m, index(next) + H), fromArray(S, sum, j + H));
          factor.fma(fromArray(S, m, index(next)), fromArray(S, sum, j)).intoArray(sum, j);
          high.intoArray(sum, j + H);
        }
      }
    }
  }

  @Override
  void addTwoProducts(double[] m, double[] u, int rows, int stride) {
    for (int j = LEAD; j != LEAD + stride; j += PAIR) {
      DoubleVector lowB = fromArray(S, u, j + stride);
      DoubleVector highB = fromArray(S, u, j + stride + H);
      DoubleVector lowD = fromArray(S, u, j + 3 * stride);
      DoubleVector highD = fromArray(S, u, j + 3 * stride + H);
      for (int i = LEAD, next = j; next != j + rows * stride; i++, next += stride) {
        int at = index(next);
        DoubleVector a = broadcast(S, u[i]);
        DoubleVector c = broadcast(S, u[i + 2 * stride]);
        DoubleVector high = c.fma(highD, a.fma(highB, fromArray(S, m, at + H)));
        c.fma(lowD, a.fma(lowB, fromArray(S, m, at))).intoArray(m, at);
        high.intoArray(m, at + H);
      }
    }
  }

  @Override
  void addSquare(double[] m, double[] u, int rows, int stride) {
    for (int j = LEAD; j != LEAD + stride; j += PAIR) {
      DoubleVector low = fromArray(S, u, j);
      DoubleVector high = fromArray(S, u, j + H);
      for (int i = LEAD, next = j; next != j + rows * stride; i++, next += stride) {
        int at = index(next);
        DoubleVector entry = broadcast(S, u[i]);
        DoubleVector highSum = entry.fma(high, fromArray(S, m, at + H));
        entry.fma(low, fromArray(S, m, at)).intoArray(m, at);
        highSum.intoArray(m, at + H);
      }
    }
  }

  @Override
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
    for (int k = 0; k < L; k += PAIR) {
      if (aRow == 1) {
        neighbours(a, aFirst, aStep, b, bFirst + k, bStep, c, cFirst + k, cRow, rows, depth);
        continue;
      }
      for (int r = 0; r < rows; r += 4) {
        int left = rows - 1 - r;
        fourRows(
            a,
            aFirst + r * aRow,
            aRow,
            aStep,
            b,
            bFirst + k,
            bStep,
            c,
            cFirst + r * cRow + k,
            cRow,
            left,
            depth);
      }
    }
  }

  /**
   * {@link #fourRows} for all the rows, where their entries of A lie side by side, which saves most
   * of the checks. Missing rows read A's padding, and are stored first, under the last real one.
   */
  private static void neighbours(
      double[] a,
      int aFirst,
      int aStep,
      double[] b,
      int bFirst,
      int bStep,
      double[] c,
      int cFirst,
      int cRow,
      int rows,
      int depth) {
    int last = cFirst + (rows - 1) * cRow;
    int end = bFirst + depth * bStep;
    for (int r = 0; r != (rows + 3 + BELOW & -4 - BELOW); r += 4 + BELOW) {
      int at0 = index(cFirst + r * cRow);
      int at1 = index(Math.min(at0 + cRow, last));
      int at2 = index(Math.min(at1 + cRow, last));
      int at3 = index(Math.min(at2 + cRow, last));
      int at4 = BELOW == 0 ? at0 + H : index(Math.min(at3 + cRow, last));
      int at5 = BELOW == 0 ? at1 + H : index(Math.min(at4 + cRow, last));
      int at6 = BELOW == 0 ? at2 + H : index(Math.min(at5 + cRow, last));
      int at7 = BELOW == 0 ? at3 + H : index(Math.min(at6 + cRow, last));
      DoubleVector low0 = fromArray(S, c, at0);
      DoubleVector low1 = fromArray(S, c, at1);
      DoubleVector low2 = fromArray(S, c, at2);
      DoubleVector low3 = fromArray(S, c, at3);
      DoubleVector high0 = fromArray(S, c, at4);
      DoubleVector high1 = fromArray(S, c, at5);
      DoubleVector high2 = fromArray(S, c, at6);
      DoubleVector high3 = fromArray(S, c, at7);
      for (int entry = aFirst + r, j = bFirst; j != end; entry += aStep, j += bStep) {
        int i = index(entry);
        DoubleVector low = fromArray(S, b, index(j));
        DoubleVector high = fromArray(S, b, index(j) + H);
        high3 = broadcast(S, a[i + BELOW + 3]).fma(high, high3);
        low3 = broadcast(S, a[i + 3]).fma(low, low3);
        high2 = broadcast(S, a[i + BELOW + 2]).fma(high, high2);
        low2 = broadcast(S, a[i + 2]).fma(low, low2);
        high1 = broadcast(S, a[i + BELOW + 1]).fma(high, high1);
        low1 = broadcast(S, a[i + 1]).fma(low, low1);
        high0 = broadcast(S, a[i + BELOW]).fma(high, high0);
        low0 = broadcast(S, a[i]).fma(low, low0);
      }
      high3.intoArray(c, at7);
      high2.intoArray(c, at6);
      high1.intoArray(c, at5);
      high0.intoArray(c, at4);
      low3.intoArray(c, at3);
      low2.intoArray(c, at2);
      low1.intoArray(c, at1);
      low0.intoArray(c, at0);
    }
  }

  private static void fourRows(
      double[] a,
      int aFirst,
      int aRow,
      int aStep,
      double[] b,
      int bFirst,
      int bStep,
      double[] c,
      int at0,
      int cRow,
      int left,
      int depth) {
    int a1 = Math.min(1, left) * aRow;
    int a2 = Math.min(2, left) * aRow;
    int a3 = Math.min(3, left) * aRow;
    int at1 = at0 + Math.min(1, left) * cRow;
    int at2 = at0 + Math.min(2, left) * cRow;
    int at3 = at0 + Math.min(3, left) * cRow;
    DoubleVector low0 = fromArray(S, c, at0);
    DoubleVector low1 = fromArray(S, c, at1);
    DoubleVector low2 = fromArray(S, c, at2);
    DoubleVector low3 = fromArray(S, c, at3);
    DoubleVector high0 = fromArray(S, c, at0 + H);
    DoubleVector high1 = fromArray(S, c, at1 + H);
    DoubleVector high2 = fromArray(S, c, at2 + H);
    DoubleVector high3 = fromArray(S, c, at3 + H);
    for (int i = aFirst, j = bFirst, end = j + depth * bStep; j != end; i += aStep, j += bStep) {
      DoubleVector low = fromArray(S, b, index(j));
      DoubleVector high = fromArray(S, b, index(j) + H);
      DoubleVector entry = broadcast(S, a[i]);
      low0 = entry.fma(low, low0);
      high0 = entry.fma(high, high0);
      entry = broadcast(S, a[i + a1]);
      low1 = entry.fma(low, low1);
      high1 = entry.fma(high, high1);
      entry = broadcast(S, a[i + a2]);
      low2 = entry.fma(low, low2);
      high2 = entry.fma(high, high2);
      entry = broadcast(S, a[i + a3]);
      low3 = entry.fma(low, low3);
      high3 = entry.fma(high, high3);
    }
    low0.intoArray(c, at0);
    high0.intoArray(c, at0 + H);
    low1.intoArray(c, at1);
    high1.intoArray(c, at1 + H);
    low2.intoArray(c, at2);
    high2.intoArray(c, at2 + H);
    low3.intoArray(c, at3);
    high3.intoArray(c, at3 + H);
  }
}
