package io.streamfolio.allocators.online;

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

import io.streamfolio.numerics.Matrix;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/** {@link TransferKernels} with vectors along the rows, operation for operation. */
final class VectorTransferKernels extends TransferKernels {
  private static final VectorSpecies<Double> S = SPECIES;

  /** Four vectors at a time, as each sum waits on itself; the last stands in for any missing. */
  @Override
  void means(Matrix logs, int newest, int window, double[] means) {
    double[] from = logs.array();
    int stride = logs.stride();
    int first = logs.start(newest);
    for (int j0 = 0; j0 < stride; j0 += 4 * STRIDE) {
      int j1 = Math.min(j0 + STRIDE, stride - STRIDE);
      int j2 = Math.min(j1 + STRIDE, stride - STRIDE);
      int j3 = Math.min(j2 + STRIDE, stride - STRIDE);
      DoubleVector sum0 = DoubleVector.zero(S);
      DoubleVector sum1 = sum0;
      DoubleVector sum2 = sum0;
      DoubleVector sum3 = sum0;
      for (int at = first + (window - 1) * stride; at != first - stride; at -= stride) {
        sum0 = sum0.add(fromArray(S, from, at + j0));
        sum1 = sum1.add(fromArray(S, from, at + j1));
        sum2 = sum2.add(fromArray(S, from, at + j2));
        sum3 = sum3.add(fromArray(S, from, at + j3));
      }
      DoubleVector count = broadcast(S, (double) window);
      sum0.div(count).intoArray(means, j0);
      sum1.div(count).intoArray(means, j1);
      sum2.div(count).intoArray(means, j2);
      sum3.div(count).intoArray(means, j3);
    }
  }

  @Override
  void centre(Matrix logs, int newest, int window, double[] means, Matrix out, double[] squares) {
    double[] from = logs.array();
    double[] to = out.array();
    int stride = logs.stride();
    for (int j = 0; j != stride; j += STRIDE) {
      DoubleVector mean = fromArray(S, means, j);
      DoubleVector square = DoubleVector.zero(S);
      int at = logs.start(newest) + j;
      for (int i = LEAD + j, end = at + window * stride; at != end; at += stride, i += stride) {
        DoubleVector deviation = fromArray(S, from, at).sub(mean);
        deviation.intoArray(to, i);
        square = square.add(deviation.mul(deviation));
      }
      square.intoArray(squares, j);
    }
  }

  @Override
  void inverseLengths(double[] squares, double flat) {
    DoubleVector least = broadcast(S, flat);
    for (int j = 0; j != squares.length; j += STRIDE) {
      DoubleVector square = fromArray(S, squares, j);
      ZERO.blend(ONE.div(square.sqrt()), least.lt(square)).intoArray(squares, j);
    }
  }

  @Override
  void claim(Matrix products, Transfer.Columns of, Matrix claims, double[] claimed) {
    double[] from = products.array();
    double[] to = claims.array();
    double[] means = of.means;
    double[] scales = of.laterScales;
    double[] reversals = of.reversals;
    int stride = products.stride();
    DoubleVector least = broadcast(S, UNCORRELATED);
    for (int i = 0; i < products.columns(); i += STRIDE) {
      DoubleVector ownMean = fromArray(S, means, i);
      DoubleVector ownSum = fromArray(S, of.earlierSums, i);
      DoubleVector ownScale = fromArray(S, of.earlierScales, i);
      DoubleVector reversal = fromArray(S, reversals, i);
      DoubleVector total = DoubleVector.zero(S);
      for (int j = 0, at = LEAD + i; at != from.length + i; j++, at += stride) {
        DoubleVector mean = broadcast(S, means[j]);
        DoubleVector correlation =
            fromArray(S, from, at).sub(mean.mul(ownSum)).mul(scales[j]).mul(ownScale);
        DoubleVector claim =
            ZERO.blend(correlation.add(reversal).add(reversals[j]), least.lt(correlation))
                .blend(ZERO, ownMean.lt(mean));
        claim.intoArray(to, at);
        total = total.add(claim);
      }
      total.intoArray(claimed, i);
    }
  }

  @Override
  void collect(Matrix claims, double[] shares, double[] parts) {
    double[] from = claims.array();
    for (int part = 0, row = LEAD; row != from.length; part += L, row += shares.length) {
      for (int k = 0; k < L; k += PAIR) {
        DoubleVector low = DoubleVector.zero(S);
        DoubleVector high = low;
        for (int i = k; i != shares.length + k; i += L) {
          low = fromArray(S, from, index(row + i)).fma(fromArray(S, shares, index(i)), low);
          high =
              fromArray(S, from, index(row + i) + H).fma(fromArray(S, shares, index(i) + H), high);
        }
        low.intoArray(parts, part + k);
        high.intoArray(parts, part + k + H);
      }
    }
  }
}
