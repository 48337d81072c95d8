package io.streamfolio.numerics;

import static io.streamfolio.numerics.LaneSpecies.H;
import static io.streamfolio.numerics.LaneSpecies.HALF;
import static io.streamfolio.numerics.LaneSpecies.L;
import static io.streamfolio.numerics.LaneSpecies.ONE;
import static io.streamfolio.numerics.LaneSpecies.SPECIES;
import static io.streamfolio.numerics.LaneSpecies.STRIDE;
import static io.streamfolio.numerics.LaneSpecies.ZERO;
import static io.streamfolio.numerics.LaneSpecies.index;
import static io.streamfolio.numerics.Lanes.LEAD;
import static io.streamfolio.numerics.SymmetricLanes.start;
import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/** {@link SymmetricKernels} across vector lanes, operation for operation, for a full set. */
final class VectorSymmetricKernels extends SymmetricKernels {
  private static final VectorSpecies<Double> S = SPECIES;

  @Override
  void update(double[] s, double[] lambda, double[] x, double[] c, double[] y, int n, int w) {
    for (int k = 0; k < L; k += 2 * H) {
      DoubleVector lowDecay = fromArray(HALF, lambda, k);
      DoubleVector highDecay = fromArray(HALF, lambda, k + H);
      int next = LEAD + k;
      for (int i = next, end = i + n * L; i != end; i += L) {
        DoubleVector lowX = fromArray(HALF, x, i);
        DoubleVector highX = fromArray(HALF, x, i + H);
        DoubleVector lowY = fromArray(HALF, c, k).mul(fromArray(HALF, y, i));
        DoubleVector highY = fromArray(HALF, c, k + H).mul(fromArray(HALF, y, i + H));
        for (int column = LEAD + k; column != i + L; column += L, next += L) {
          int j = index(column);
          int at = index(next);
          DoubleVector low = lowX.fma(fromArray(HALF, x, j), lowDecay.mul(fromArray(HALF, s, at)));
          DoubleVector high =
              highX.fma(fromArray(HALF, x, j + H), highDecay.mul(fromArray(HALF, s, at + H)));
          lowY.fma(fromArray(HALF, y, j), low).intoArray(s, at);
          highY.fma(fromArray(HALF, y, j + H), high).intoArray(s, at + H);
        }
      }
    }
  }

  @Override
  void traces(double[] s, double[] traces, int n, int w) {
    for (int k = 0; k < L; k += STRIDE) {
      DoubleVector trace = DoubleVector.zero(S);
      for (int at = LEAD + k, step = 2 * L; step != (n + 2) * L; at += step, step += L) {
        trace = trace.add(fromArray(S, s, at));
      }
      trace.intoArray(traces, k);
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
  void scaleBothSides(double[] s, double[] d, int n, int w) {
    int next = LEAD;
    for (int i = LEAD; i != LEAD + n * L; i += L) {
      for (int j = LEAD; j != i + L; j += L, next += L) {
        for (int k = 0; k < L; k += STRIDE) {
          DoubleVector factor = fromArray(S, d, index(i) + k).mul(fromArray(S, d, index(j) + k));
          fromArray(S, s, index(next) + k).mul(factor).intoArray(s, index(next) + k);
        }
      }
    }
  }

  @Override
  void solveTridiagonal(
      double[] diagonal,
      double[] off,
      double[] b,
      double[] shifts,
      double[] z,
      double[] ratios,
      int w) {
    DoubleVector one = broadcast(HALF, 1.0);
    for (int k = 0; k < L; k += 2 * H) {
      DoubleVector lowShift = fromArray(HALF, shifts, k);
      DoubleVector highShift = fromArray(HALF, shifts, k + H);
      DoubleVector low = DoubleVector.zero(HALF);
      DoubleVector high = low;
      DoubleVector lowRatio = low;
      DoubleVector highRatio = low;
      double before = 0;
      int next = LEAD + k;
      for (int i = 0; next != z.length + k; i++, next += L) {
        DoubleVector beside = broadcast(HALF, before);
        DoubleVector entry = broadcast(HALF, diagonal[i]);
        DoubleVector lowInverse = one.div(beside.fma(lowRatio, entry.add(lowShift)));
        DoubleVector highInverse = one.div(beside.fma(highRatio, entry.add(highShift)));
        low = beside.fma(low, broadcast(HALF, b[i])).mul(lowInverse);
        high = beside.fma(high, broadcast(HALF, b[i])).mul(highInverse);
        lowRatio = lowInverse.mul(off[i]);
        highRatio = highInverse.mul(off[i]);
        before = -off[i];
        low.intoArray(z, index(next));
        high.intoArray(z, index(next) + H);
        lowRatio.intoArray(ratios, index(next));
        highRatio.intoArray(ratios, index(next) + H);
      }
      for (next -= 2 * L; next != LEAD + k - L; next -= L) {
        int at = index(next);
        low = fromArray(HALF, ratios, at).neg().fma(low, fromArray(HALF, z, at));
        high = fromArray(HALF, ratios, at + H).neg().fma(high, fromArray(HALF, z, at + H));
        low.intoArray(z, at);
        high.intoArray(z, at + H);
      }
    }
  }

  @Override
  void times(double[] s, double[] x, double[] z, int n, int w) {
    for (int k = 0; k < L; k += 2 * H) {
      int next = LEAD + k;
      for (int i = next, end = i + n * L; i != end; i += L, next += L) {
        DoubleVector lowX = fromArray(HALF, x, i);
        DoubleVector highX = fromArray(HALF, x, i + H);
        DoubleVector lowSum = DoubleVector.zero(HALF);
        DoubleVector highSum = lowSum;
        for (int column = LEAD + k; column != i; column += L, next += L) {
          int j = index(column);
          DoubleVector low = fromArray(HALF, s, index(next));
          DoubleVector high = fromArray(HALF, s, index(next) + H);
          lowSum = low.fma(fromArray(HALF, x, j), lowSum);
          highSum = high.fma(fromArray(HALF, x, j + H), highSum);
          low.fma(lowX, fromArray(HALF, z, j)).intoArray(z, j);
          high.fma(highX, fromArray(HALF, z, j + H)).intoArray(z, j + H);
        }
        fromArray(HALF, s, next).fma(lowX, lowSum).intoArray(z, i);
        fromArray(HALF, s, next + H).fma(highX, highSum).intoArray(z, i + H);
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
    for (int k = 0; k < L; k += 2 * H) {
      int own = LEAD + start(j) * L + k;
      int last = LEAD + start(n - 1) * L + k;
      int row0 = own;
      for (int i = j; i < n; row0 += (4 * i + 10) * L, i += 4) {
        int row1 = Math.min(row0 + (i + 1) * L, last);
        int row2 = Math.min(row0 + (2 * i + 3) * L, last);
        int row3 = Math.min(row0 + (3 * i + 6) * L, last);
        DoubleVector low0 = fromArray(HALF, s, index(row0 + column));
        DoubleVector low1 = fromArray(HALF, s, index(row1 + column));
        DoubleVector low2 = fromArray(HALF, s, index(row2 + column));
        DoubleVector low3 = fromArray(HALF, s, index(row3 + column));
        DoubleVector high0 = fromArray(HALF, s, index(row0 + column) + H);
        DoubleVector high1 = fromArray(HALF, s, index(row1 + column) + H);
        DoubleVector high2 = fromArray(HALF, s, index(row2 + column) + H);
        DoubleVector high3 = fromArray(HALF, s, index(row3 + column) + H);
        for (int t = 0; t != column; t += L) {
          DoubleVector low = fromArray(HALF, s, index(own + t)).neg();
          DoubleVector high = fromArray(HALF, s, index(own + t) + H).neg();
          low0 = low.fma(fromArray(HALF, s, index(row0 + t)), low0);
          high0 = high.fma(fromArray(HALF, s, index(row0 + t) + H), high0);
          low1 = low.fma(fromArray(HALF, s, index(row1 + t)), low1);
          high1 = high.fma(fromArray(HALF, s, index(row1 + t) + H), high1);
          low2 = low.fma(fromArray(HALF, s, index(row2 + t)), low2);
          high2 = high.fma(fromArray(HALF, s, index(row2 + t) + H), high2);
          low3 = low.fma(fromArray(HALF, s, index(row3 + t)), low3);
          high3 = high.fma(fromArray(HALF, s, index(row3 + t) + H), high3);
        }
        low0.intoArray(s, index(row0 + column));
        low1.intoArray(s, index(row1 + column));
        low2.intoArray(s, index(row2 + column));
        low3.intoArray(s, index(row3 + column));
        high0.intoArray(s, index(row0 + column) + H);
        high1.intoArray(s, index(row1 + column) + H);
        high2.intoArray(s, index(row2 + column) + H);
        high3.intoArray(s, index(row3 + column) + H);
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
    for (int k = 0; k < L; k += 2 * H) {
      int at = LEAD + k;
      for (int i = at, end = i + n * L; i != end; i += L, at += L) {
        DoubleVector low = DoubleVector.zero(HALF);
        DoubleVector high = low;
        for (int j = LEAD + k; j != i; j += L, at += L) {
          low = fromArray(HALF, l, index(at)).fma(fromArray(HALF, b, index(j)), low);
          high = fromArray(HALF, l, index(at) + H).fma(fromArray(HALF, b, index(j) + H), high);
        }
        fromArray(HALF, b, i).sub(low).mul(fromArray(HALF, l, at)).intoArray(b, i);
        fromArray(HALF, b, i + H).sub(high).mul(fromArray(HALF, l, at + H)).intoArray(b, i + H);
      }
      int before = LEAD + k - L;
      for (int i = before + n * L; i != before; i -= L) {
        at -= L;
        DoubleVector low = fromArray(HALF, b, i).mul(fromArray(HALF, l, at));
        DoubleVector high = fromArray(HALF, b, i + H).mul(fromArray(HALF, l, at + H));
        low.intoArray(b, i);
        high.intoArray(b, i + H);
        low = low.neg();
        high = high.neg();
        for (int column = i - L; column != before; column -= L) {
          at -= L;
          int j = index(column);
          low.fma(fromArray(HALF, l, index(at)), fromArray(HALF, b, j)).intoArray(b, j);
          high.fma(fromArray(HALF, l, index(at) + H), fromArray(HALF, b, j + H))
              .intoArray(b, j + H);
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
      for (int next = LEAD + k, end = next + shifts * ITEMS * L; next != end; next += ITEMS * L) {
        int at = index(next);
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
