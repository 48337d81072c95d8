package io.streamfolio.numerics;

import static io.streamfolio.numerics.LaneSpecies.L;
import static io.streamfolio.numerics.LaneSpecies.ONE;
import static io.streamfolio.numerics.LaneSpecies.SPECIES;
import static io.streamfolio.numerics.LaneSpecies.STRIDE;
import static io.streamfolio.numerics.LaneSpecies.ZERO;
import static io.streamfolio.numerics.Lanes.LEAD;
import static io.streamfolio.numerics.SymmetricLanes.start;
import static jdk.incubator.vector.DoubleVector.fromArray;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/** {@link SymmetricKernels} across vector lanes, operation for operation, for a full set. */
final class VectorSymmetricKernels extends SymmetricKernels {
  private static final VectorSpecies<Double> S = SPECIES;

  @Override
  void update(double[] s, double[] lambda, double[] x, double[] c, double[] y, int n, int w) {
    for (int k = 0; k < L; k += STRIDE) {
      DoubleVector decay = fromArray(S, lambda, k);
      int at = LEAD + k;
      for (int i = at, end = i + n * L; i != end; i += L) {
        DoubleVector xi = fromArray(S, x, i);
        DoubleVector cy = fromArray(S, c, k).mul(fromArray(S, y, i));
        for (int j = LEAD + k; j != i + L; j += L, at += L) {
          DoubleVector aged = decay.mul(fromArray(S, s, at));
          cy.fma(fromArray(S, y, j), xi.fma(fromArray(S, x, j), aged)).intoArray(s, at);
        }
      }
    }
  }

  @Override
  void addPair(double[] s, double[] x, double[] y, int n, int w) {
    for (int k = 0; k < L; k += STRIDE) {
      int at = LEAD + k;
      for (int i = at, end = i + n * L; i != end; i += L) {
        DoubleVector xi = fromArray(S, x, i);
        DoubleVector yi = fromArray(S, y, i);
        for (int j = LEAD + k; j != i + L; j += L, at += L) {
          yi.fma(fromArray(S, x, j), xi.fma(fromArray(S, y, j), fromArray(S, s, at)))
              .intoArray(s, at);
        }
      }
    }
  }

  @Override
  void times(double[] s, double[] x, double[] z, int n, int w) {
    for (int k = 0; k < L; k += STRIDE) {
      int at = LEAD + k;
      for (int i = at, end = i + n * L; i != end; i += L, at += L) {
        DoubleVector xi = fromArray(S, x, i);
        DoubleVector sum = DoubleVector.zero(S);
        for (int j = LEAD + k; j != i; j += L, at += L) {
          DoubleVector entry = fromArray(S, s, at);
          sum = entry.fma(fromArray(S, x, j), sum);
          entry.fma(xi, fromArray(S, z, j)).intoArray(z, j);
        }
        fromArray(S, s, at).fma(xi, sum).intoArray(z, i);
      }
    }
  }

  @Override
  void addMultiple(double[] a, double[] x, double[] y, int n, int w) {
    for (int k = 0; k < L; k += STRIDE) {
      DoubleVector factor = fromArray(S, a, k);
      for (int at = LEAD + k, end = at + n * L; at != end; at += L) {
        factor.fma(fromArray(S, x, at), fromArray(S, y, at)).intoArray(y, at);
      }
    }
  }

  @Override
  void eliminate(double[] s, int j, int n, int w) {
    int column = j * L;
    for (int i = j; i < n; i += 4) {
      for (int k = 0; k < L; k += STRIDE) {
        int own = LEAD + start(j) * L + k;
        int row0 = LEAD + start(i) * L + k;
        int row1 = LEAD + start(Math.min(i + 1, n - 1)) * L + k;
        int row2 = LEAD + start(Math.min(i + 2, n - 1)) * L + k;
        int row3 = LEAD + start(Math.min(i + 3, n - 1)) * L + k;
        DoubleVector s0 = fromArray(S, s, row0 + column);
        DoubleVector s1 = fromArray(S, s, row1 + column);
        DoubleVector s2 = fromArray(S, s, row2 + column);
        DoubleVector s3 = fromArray(S, s, row3 + column);
        for (int t = 0; t != column; t += L) {
          DoubleVector factor = fromArray(S, s, own + t).neg();
          s0 = factor.fma(fromArray(S, s, row0 + t), s0);
          s1 = factor.fma(fromArray(S, s, row1 + t), s1);
          s2 = factor.fma(fromArray(S, s, row2 + t), s2);
          s3 = factor.fma(fromArray(S, s, row3 + t), s3);
        }
        s0.intoArray(s, row0 + column);
        s1.intoArray(s, row1 + column);
        s2.intoArray(s, row2 + column);
        s3.intoArray(s, row3 + column);
      }
    }
  }

  @Override
  void pivot(double[] s, double[] ridges, int j, int n, int w) {
    for (int k = 0; k < L; k += STRIDE) {
      int at = LEAD + (start(j) + j) * L + k;
      DoubleVector rest = fromArray(S, s, at);
      DoubleVector pivot =
          rest.blend(ZERO, rest.lt(ZERO)).add(fromArray(S, ridges, LEAD + j * L + k));
      DoubleVector inverse = ONE.div(pivot.sqrt());
      inverse.intoArray(s, at);
      for (int step = (j + 1) * L; step != n * L; step += L) {
        at += step;
        fromArray(S, s, at).mul(inverse).intoArray(s, at);
      }
    }
  }

  @Override
  void solve(double[] l, double[] b, int n, int w) {
    for (int k = 0; k < L; k += STRIDE) {
      int at = LEAD + k;
      for (int i = at, end = i + n * L; i != end; i += L, at += L) {
        DoubleVector sum = DoubleVector.zero(S);
        for (int j = LEAD + k; j != i; j += L, at += L) {
          sum = fromArray(S, l, at).fma(fromArray(S, b, j), sum);
        }
        fromArray(S, b, i).sub(sum).mul(fromArray(S, l, at)).intoArray(b, i);
      }
      int before = LEAD + k - L;
      for (int i = before + n * L; i != before; i -= L) {
        at -= L;
        DoubleVector solved = fromArray(S, b, i).mul(fromArray(S, l, at));
        solved.intoArray(b, i);
        DoubleVector factor = solved.neg();
        for (int j = i - L; j != before; j -= L) {
          at -= L;
          factor.fma(fromArray(S, l, at), fromArray(S, b, j)).intoArray(b, j);
        }
      }
    }
  }

  @Override
  void shiftedForms(
      double[] s,
      double[] below,
      double[] p,
      double[] q,
      int i,
      double[] state,
      int shifts,
      int w) {
    for (int k = 0; k < L; k += STRIDE) {
      DoubleVector diagonal = fromArray(S, s, LEAD + (start(i) + i) * L + k);
      DoubleVector beside = fromArray(S, below, LEAD + i * L + k);
      DoubleVector negated = beside.neg();
      DoubleVector pi = fromArray(S, p, LEAD + i * L + k);
      DoubleVector qi = fromArray(S, q, LEAD + i * L + k);
      for (int at = LEAD + k, end = at + shifts * ITEMS * L; at != end; at += ITEMS * L) {
        DoubleVector multiplier = negated.mul(fromArray(S, state, at + INVERSE * L));
        DoubleVector rest = multiplier.fma(beside, diagonal);
        DoubleVector inverse =
            ONE.div(rest.blend(ZERO, rest.lt(ZERO)).add(fromArray(S, state, at + SHIFT * L)));
        DoubleVector left = multiplier.fma(fromArray(S, state, at + LEFT * L), pi);
        DoubleVector right = multiplier.fma(fromArray(S, state, at + RIGHT * L), qi);
        DoubleVector scaled = right.mul(inverse);
        inverse.intoArray(state, at + INVERSE * L);
        left.intoArray(state, at + LEFT * L);
        right.intoArray(state, at + RIGHT * L);
        left.fma(scaled, fromArray(S, state, at + MIXED * L)).intoArray(state, at + MIXED * L);
        right.fma(scaled, fromArray(S, state, at + SQUARE * L)).intoArray(state, at + SQUARE * L);
      }
    }
  }
}
