package io.streamfolio.numerics.symmetric;

import static io.streamfolio.numerics.LaneSpecies.H;
import static io.streamfolio.numerics.LaneSpecies.L;
import static io.streamfolio.numerics.LaneSpecies.ONE;
import static io.streamfolio.numerics.LaneSpecies.PAIR;
import static io.streamfolio.numerics.LaneSpecies.SPECIES;
import static io.streamfolio.numerics.LaneSpecies.STRIDE;
import static io.streamfolio.numerics.LaneSpecies.ZERO;
import static io.streamfolio.numerics.LaneSpecies.index;
import static io.streamfolio.numerics.Lanes.LEAD;
import static io.streamfolio.numerics.symmetric.SymmetricLanes.start;
import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/** {@link SymmetricKernels} across vector lanes, operation for operation, for a full set. */
final class VectorSymmetricKernels extends SymmetricKernels {
  private static final VectorSpecies<Double> S = SPECIES;

  @Override
  void update(double[] s, double[] lambda, double[] x, double[] c, double[] y, int n, int w) {
    for (int k = 0; k < L; k += PAIR) {
      DoubleVector lowDecay = fromArray(S, lambda, k);
      DoubleVector highDecay = fromArray(S, lambda, k + H);
      int next = LEAD + k;
      for (int i = next, end = i + n * L; i != end; i += L) {
        DoubleVector lowX = fromArray(S, x, i);
        DoubleVector highX = fromArray(S, x, i + H);
        DoubleVector lowY = fromArray(S, c, k).mul(fromArray(S, y, i));
        DoubleVector highY = fromArray(S, c, k + H).mul(fromArray(S, y, i + H));
        for (int column = LEAD + k; column != i + L; column += L, next += L) {
          int j = index(column);
          int at = index(next);
          DoubleVector low = lowX.fma(fromArray(S, x, j), lowDecay.mul(fromArray(S, s, at)));
          DoubleVector high =
              highX.fma(fromArray(S, x, j + H), highDecay.mul(fromArray(S, s, at + H)));
          low = lowY.fma(fromArray(S, y, j), low);
          high = highY.fma(fromArray(S, y, j + H), high);
          low.intoArray(s, at);
          high.intoArray(s, at + H);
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
    DoubleVector one = broadcast(S, 1.0);
    for (int k = 0; k < L; k += PAIR) {
      DoubleVector lowShift = fromArray(S, shifts, k);
      DoubleVector highShift = fromArray(S, shifts, k + H);
      DoubleVector low = DoubleVector.zero(S);
      DoubleVector high = low;
      DoubleVector lowRatio = low;
      DoubleVector highRatio = low;
      double before = 0;
      int next = LEAD + k;
      for (int i = 0; next != z.length + k; i++, next += L) {
        DoubleVector beside = broadcast(S, before);
        DoubleVector entry = broadcast(S, diagonal[i]);
        DoubleVector lowInverse = one.div(beside.fma(lowRatio, entry.add(lowShift)));
        DoubleVector highInverse = one.div(beside.fma(highRatio, entry.add(highShift)));
        low = beside.fma(low, broadcast(S, b[i])).mul(lowInverse);
        high = beside.fma(high, broadcast(S, b[i])).mul(highInverse);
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
        low = fromArray(S, ratios, at).neg().fma(low, fromArray(S, z, at));
        high = fromArray(S, ratios, at + H).neg().fma(high, fromArray(S, z, at + H));
        low.intoArray(z, at);
        high.intoArray(z, at + H);
      }
    }
  }

  @Override
  void times(double[] s, double[] x, double[] z, int n, int w) {
    for (int k = 0; k < L; k += PAIR) {
      int next = LEAD + k;
      for (int i = next, end = i + n * L; i != end; i += L, next += L) {
        DoubleVector lowX = fromArray(S, x, i);
        DoubleVector highX = fromArray(S, x, i + H);
        DoubleVector lowSum = DoubleVector.zero(S);
        DoubleVector highSum = lowSum;
        for (int column = LEAD + k; column != i; column += L, next += L) {
          int j = index(column);
          DoubleVector low = fromArray(S, s, index(next));
          DoubleVector high = fromArray(S, s, index(next) + H);
          lowSum = low.fma(fromArray(S, x, j), lowSum);
          highSum = high.fma(fromArray(S, x, j + H), highSum);
          low = low.fma(lowX, fromArray(S, z, j));
          high = high.fma(highX, fromArray(S, z, j + H));
          low.intoArray(z, j);
          high.intoArray(z, j + H);
        }
        lowSum = fromArray(S, s, next).fma(lowX, lowSum);
        highSum = fromArray(S, s, next + H).fma(highX, highSum);
        lowSum.intoArray(z, i);
        highSum.intoArray(z, i + H);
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
    for (int k = 0; k < L; k += PAIR) {
      int own = LEAD + start(j) * L + k;
      int last = LEAD + start(n - 1) * L + k;
      int row0 = own;
      for (int i = j; i < n; row0 += (4 * i + 10) * L, i += 4) {
        int row1 = Math.min(row0 + (i + 1) * L, last);
        int row2 = Math.min(row0 + (2 * i + 3) * L, last);
        int row3 = Math.min(row0 + (3 * i + 6) * L, last);
        DoubleVector low0 = fromArray(S, s, index(row0 + column));
        DoubleVector low1 = fromArray(S, s, index(row1 + column));
        DoubleVector low2 = fromArray(S, s, index(row2 + column));
        DoubleVector low3 = fromArray(S, s, index(row3 + column));
        DoubleVector high0 = fromArray(S, s, index(row0 + column) + H);
        DoubleVector high1 = fromArray(S, s, index(row1 + column) + H);
        DoubleVector high2 = fromArray(S, s, index(row2 + column) + H);
        DoubleVector high3 = fromArray(S, s, index(row3 + column) + H);
        for (int t = 0; t != column; t += L) {
          DoubleVector low = fromArray(S, s, index(own + t)).neg();
          DoubleVector high = fromArray(S, s, index(own + t) + H).neg();
          low0 = low.fma(fromArray(S, s, index(row0 + t)), low0);
          high0 = high.fma(fromArray(S, s, index(row0 + t) + H), high0);
          low1 = low.fma(fromArray(S, s, index(row1 + t)), low1);
          high1 = high.fma(fromArray(S, s, index(row1 + t) + H), high1);
          low2 = low.fma(fromArray(S, s, index(row2 + t)), low2);
          high2 = high.fma(fromArray(S, s, index(row2 + t) + H), high2);
          low3 = low.fma(fromArray(S, s, index(row3 + t)), low3);
          high3 = high.fma(fromArray(S, s, index(row3 + t) + H), high3);
        }
        low0.intoArray(s, index(row0 + column));
        high0.intoArray(s, index(row0 + column) + H);
        low1.intoArray(s, index(row1 + column));
        high1.intoArray(s, index(row1 + column) + H);
        low2.intoArray(s, index(row2 + column));
        high2.intoArray(s, index(row2 + column) + H);
        low3.intoArray(s, index(row3 + column));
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
    for (int k = 0; k < L; k += PAIR) {
      int at = LEAD + k;
      for (int i = at, end = i + n * L; i != end; i += L, at += L) {
        DoubleVector low = DoubleVector.zero(S);
        DoubleVector high = low;
        for (int j = LEAD + k; j != i; j += L, at += L) {
          low = fromArray(S, l, index(at)).fma(fromArray(S, b, index(j)), low);
          high = fromArray(S, l, index(at) + H).fma(fromArray(S, b, index(j) + H), high);
        }
        low = fromArray(S, b, i).sub(low).mul(fromArray(S, l, at));
        high = fromArray(S, b, i + H).sub(high).mul(fromArray(S, l, at + H));
        low.intoArray(b, i);
        high.intoArray(b, i + H);
      }
      int before = LEAD + k - L;
      for (int i = before + n * L; i != before; i -= L) {
        at -= L;
        DoubleVector low = fromArray(S, b, i).mul(fromArray(S, l, at));
        DoubleVector high = fromArray(S, b, i + H).mul(fromArray(S, l, at + H));
        low.intoArray(b, i);
        high.intoArray(b, i + H);
        low = low.neg();
        high = high.neg();
        for (int column = i - L; column != before; column -= L) {
          at -= L;
          int j = index(column);
          DoubleVector highRest = high.fma(fromArray(S, l, index(at) + H), fromArray(S, b, j + H));
          low.fma(fromArray(S, l, index(at)), fromArray(S, b, j)).intoArray(b, j);
          highRest.intoArray(b, j + H);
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
