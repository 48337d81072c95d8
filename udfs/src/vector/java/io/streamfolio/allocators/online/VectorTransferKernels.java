package io.streamfolio.allocators.online;

import static io.streamfolio.numerics.LaneSpecies.L;
import static io.streamfolio.numerics.LaneSpecies.ONE;
import static io.streamfolio.numerics.LaneSpecies.SPECIES;
import static io.streamfolio.numerics.LaneSpecies.STRIDE;
import static io.streamfolio.numerics.LaneSpecies.ZERO;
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
  double claim(
      Matrix products,
      int i,
      double sum,
      double scale,
      double[] scales,
      double[] means,
      double[] reversals,
      double[] claims) {
    double[] row = products.array();
    int first = products.start(i);
    DoubleVector ownMean = broadcast(S, means[i]);
    DoubleVector ownSum = broadcast(S, sum);
    DoubleVector ownScale = broadcast(S, scale);
    DoubleVector reversal = broadcast(S, reversals[i]);
    DoubleVector least = broadcast(S, UNCORRELATED);
    for (int k = 0; k < L; k += STRIDE) {
      DoubleVector total = DoubleVector.zero(S);
      for (int j = k; j != means.length + k; j += L) {
        DoubleVector mean = fromArray(S, means, j);
        DoubleVector correlation =
            fromArray(S, row, first + j)
                .sub(mean.mul(ownSum))
                .mul(fromArray(S, scales, j))
                .mul(ownScale);
        DoubleVector claim =
            ZERO.blend(
                    correlation.add(reversal).add(fromArray(S, reversals, j)),
                    least.lt(correlation))
                .blend(ZERO, ownMean.lt(mean));
        claim.intoArray(claims, j);
        total = total.add(claim);
      }
      total.intoArray(parts, k);
    }
    return total();
  }

  @Override
  void share(double[] claims, double factor, double[] moved) {
    DoubleVector share = broadcast(S, factor);
    for (int j = 0; j != moved.length; j += STRIDE) {
      fromArray(S, moved, j).add(fromArray(S, claims, j).mul(share)).intoArray(moved, j);
    }
  }
}
