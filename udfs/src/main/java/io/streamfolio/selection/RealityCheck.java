package io.streamfolio.selection;

import io.streamfolio.numerics.Simplex;
import java.util.Arrays;
import java.util.Random;
import java.util.function.IntUnaryOperator;

/**
 * The chance of so good a best trial if none had an edge, in the manner of White's reality check
 * and Hansen's test of superior predictive ability.
 *
 * <p>Without an edge, a block's gain is as likely with its sign changed. So the same signs are
 * changed in every trial, which keeps their correlation, and whole blocks keep the dependence among
 * rows. The chance is the share of such histories whose best trial is as good as the real one's.
 */
final class RealityCheck {
  private static final int HALF = Trials.BLOCKS / 2;

  /** Of the 65,536 ways to change signs. With the real history that makes 4,096. */
  private static final int[] HISTORIES = new Random(1).ints(4095, 0, 1 << Trials.BLOCKS).toArray();

  /** Sharpe ratios per row that differ by less in every block are the same. */
  private static final double ROUNDING = 1e-9;

  /**
   * Fills in a trial's gains by block, scaled so that without an edge their sum is about standard
   * normal.
   */
  private interface Gains {
    boolean fill(int trial, double[] gains);
  }

  private RealityCheck() {}

  /** If no trial has a mean return above cash. NaN without a trial, or a row for each block. */
  static double againstCash(Trials trials) {
    return chance(
        trials,
        (trial, gains) -> {
          double squares = 0;
          for (int block = 0; block < gains.length; block++) {
            squares += trials.squares(trial, block);
          }
          double size = Math.sqrt(squares);
          Arrays.setAll(gains, block -> trials.sum(trial, block) / size);
          return true;
        });
  }

  /**
   * If no trial has a better Sharpe ratio than its rival, which is among other trials of the same
   * rows.
   */
  static double againstRivals(Trials trials, Trials rivals, IntUnaryOperator rivalOf) {
    double[] theirs = new double[Trials.BLOCKS];
    return chance(
        trials,
        (trial, gains) -> {
          int rival = rivalOf.applyAsInt(trial);
          if (!rivals.counts(rival)) {
            return false;
          }
          sharpeByBlock(trials, trial, gains);
          sharpeByBlock(rivals, rival, theirs);
          Arrays.setAll(gains, block -> gains[block] - theirs[block]);
          double size = Math.sqrt(Simplex.dot(gains, gains));
          Arrays.setAll(gains, block -> size > ROUNDING ? gains[block] / size : 0);
          return true;
        });
  }

  /**
   * What each block adds to a Sharpe ratio, through the mean and, to first order, through the
   * variance.
   */
  private static void sharpeByBlock(Trials trials, int trial, double[] parts) {
    double rows = (double) trials.rows();
    double sum = 0;
    double squares = 0;
    for (int block = 0; block < parts.length; block++) {
      sum += trials.sum(trial, block);
      squares += trials.squares(trial, block);
    }
    double mean = sum / rows;
    double variance = squares / rows - mean * mean;
    for (int block = 0; block < parts.length; block++) {
      double length =
          (double)
              (Trials.blockEnd(block, trials.rows()) - Trials.blockEnd(block - 1, trials.rows()));
      double spread =
          trials.squares(trial, block)
              - 2 * mean * trials.sum(trial, block)
              + length * (mean * mean - variance);
      parts[block] =
          (trials.sum(trial, block) - mean * spread / (2 * variance)) / Math.sqrt(variance) / rows;
    }
  }

  private static double chance(Trials trials, Gains source) {
    int[] counted = trials.counted();
    double[] gains = new double[Trials.BLOCKS];
    double best = Double.NEGATIVE_INFINITY;
    for (int trial : counted) {
      best = source.fill(trial, gains) ? Math.max(best, total(gains)) : best;
    }
    if (trials.rows() < Trials.BLOCKS || !Double.isFinite(best)) {
      return Double.NaN;
    }
    // Hansen's threshold: a trial further below has no edge to be mistaken for one, and only
    // dilutes the test.
    double hopeless =
        Math.min(best, -Math.sqrt(2 * StrictMath.log(StrictMath.log((double) trials.rows()))));
    double bar = best - 1e-12;
    int[] unmatched = HISTORIES.clone();
    int left = unmatched.length;
    double[] early = new double[1 << HALF];
    double[] late = new double[1 << HALF];
    for (int trial : counted) {
      if (source.fill(trial, gains)
          && total(gains) >= hopeless
          && Arrays.stream(gains).map(Math::abs).sum() >= bar) {
        signedSums(gains, 0, early);
        signedSums(gains, HALF, late);
        for (int at = left - 1; at >= 0; at--) {
          if (early[unmatched[at] & early.length - 1] + late[unmatched[at] >> HALF] >= bar) {
            unmatched[at] = unmatched[--left];
          }
        }
      }
    }
    return (HISTORIES.length - left + 1.0) / (HISTORIES.length + 1);
  }

  private static double total(double[] gains) {
    return Arrays.stream(gains).sum();
  }

  /** The sum of eight gains, for each set of them whose signs are changed. */
  private static void signedSums(double[] gains, int from, double[] sums) {
    sums[0] = Arrays.stream(gains, from, from + HALF).sum();
    for (int set = 1; set < sums.length; set++) {
      sums[set] = sums[set & set - 1] - 2 * gains[from + Integer.numberOfTrailingZeros(set)];
    }
  }
}
