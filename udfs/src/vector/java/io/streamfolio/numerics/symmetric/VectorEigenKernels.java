package io.streamfolio.numerics.symmetric;

import static io.streamfolio.numerics.LaneSpecies.H;
import static io.streamfolio.numerics.LaneSpecies.PAIR;
import static io.streamfolio.numerics.LaneSpecies.SPECIES;
import static io.streamfolio.numerics.LaneSpecies.STRIDE;
import static io.streamfolio.numerics.LaneSpecies.index;
import static io.streamfolio.numerics.Lanes.LEAD;
import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;

import io.streamfolio.numerics.Kernels;
import io.streamfolio.numerics.Matrix;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/** {@link EigenKernels} with vectors along the rows, operation for operation. */
final class VectorEigenKernels extends EigenKernels {
  private static final VectorSpecies<Double> S = SPECIES;

  /** By columns, which are the rows too. */
  @Override
  void multiply(Matrix a, double[] v, int m, double[] p) {
    double[] s = a.array();
    int stride = a.stride();
    int whole = m & -Kernels.PARTS;
    for (int i = 0; i < m; i += STRIDE) {
      DoubleVector s0 = DoubleVector.zero(S);
      DoubleVector s1 = s0;
      DoubleVector s2 = s0;
      DoubleVector s3 = s0;
      DoubleVector s4 = s0;
      DoubleVector s5 = s0;
      DoubleVector s6 = s0;
      DoubleVector s7 = s0;
      int at = LEAD + i;
      for (int j = 0; j != whole; j += Kernels.PARTS, at += Kernels.PARTS * stride) {
        s7 = s7.add(fromArray(S, s, at + 7 * stride).mul(v[j + 7]));
        s6 = s6.add(fromArray(S, s, at + 6 * stride).mul(v[j + 6]));
        s5 = s5.add(fromArray(S, s, at + 5 * stride).mul(v[j + 5]));
        s4 = s4.add(fromArray(S, s, at + 4 * stride).mul(v[j + 4]));
        s3 = s3.add(fromArray(S, s, at + 3 * stride).mul(v[j + 3]));
        s2 = s2.add(fromArray(S, s, at + 2 * stride).mul(v[j + 2]));
        s1 = s1.add(fromArray(S, s, at + stride).mul(v[j + 1]));
        s0 = s0.add(fromArray(S, s, at).mul(v[j]));
      }
      DoubleVector sum = s0.add(s1).add(s2.add(s3)).add(s4.add(s5).add(s6.add(s7)));
      for (int j = whole, end = at + (m - whole) * stride; at != end; j++, at += stride) {
        sum = sum.add(fromArray(S, s, at).mul(v[j]));
      }
      sum.intoArray(p, i);
    }
  }

  @Override
  void subtract(Matrix a, double[] v, double[] p, int m) {
    double[] s = a.array();
    int stride = a.stride();
    for (int j = 0; j < m; j += STRIDE) {
      DoubleVector pj = fromArray(S, p, j);
      DoubleVector vj = fromArray(S, v, j);
      for (int i = 0, at = LEAD + j, end = at + m * stride; at != end; i++, at += stride) {
        fromArray(S, s, at).sub(pj.mul(v[i]).add(vj.mul(p[i]))).intoArray(s, at);
      }
    }
  }

  @Override
  void reflect(Matrix reflections, int m, Matrix z, int columns) {
    double[] v = reflections.array();
    double[] s = z.array();
    int stride = z.stride();
    for (int first = LEAD; first < LEAD + columns; first += PAIR) {
      int end = first + m * stride;
      DoubleVector low = DoubleVector.zero(S);
      DoubleVector high = low;
      for (int i = reflections.start(m), at = first; at != end; i++, at += stride) {
        DoubleVector entry = broadcast(S, v[i]);
        low = low.add(entry.mul(fromArray(S, s, index(at))));
        high = high.add(entry.mul(fromArray(S, s, index(at) + H)));
      }
      for (int i = reflections.start(m), next = first; next != end; i++, next += stride) {
        DoubleVector entry = broadcast(S, v[i]);
        int at = index(next);
        DoubleVector highRest = fromArray(S, s, at + H).sub(entry.mul(high));
        fromArray(S, s, at).sub(entry.mul(low)).intoArray(s, at);
        highRest.intoArray(s, at + H);
      }
    }
  }

  @Override
  void rotate(
      int[] planes, double[] cosines, double[] sines, int rotations, Matrix z, int columns) {
    double[] s = z.array();
    int stride = z.stride();
    int length = columns + STRIDE - 1 & -STRIDE;
    for (int m = rotations - 1; m >= 0; m--) {
      DoubleVector cos = broadcast(S, cosines[m]);
      DoubleVector sin = broadcast(S, sines[m]);
      for (int at = LEAD + planes[m] * stride, end = at + length; at != end; at += STRIDE) {
        DoubleVector upper = fromArray(S, s, at);
        DoubleVector lower = fromArray(S, s, at + stride);
        cos.mul(upper).sub(sin.mul(lower)).intoArray(s, at);
        sin.mul(upper).add(cos.mul(lower)).intoArray(s, at + stride);
      }
    }
  }
}
