package io.streamfolio.selection;

import io.streamfolio.accounting.Figure;
import io.streamfolio.accounting.Metrics;
import java.util.List;
import java.util.Locale;

/**
 * How much of a sweep's best result is luck. An undefined figure is NaN.
 *
 * @param trials the backtests that have a Sharpe ratio; each counts as one, however correlated
 * @param deflatedSharpe the confidence that the winner's true Sharpe ratio is above {@code luck}
 * @param pbo the probability of backtest overfitting: the share of the splits whose winner ranks
 *     below the median out of sample, where one at the median counts half
 * @param leftOut the backtests that failed or never moved
 * @param sharpe the winner's annual Sharpe ratio
 * @param luck the best annual Sharpe ratio to expect of as many trials without skill
 * @param splits all 12,870, or none if {@code pbo} is undefined
 * @param pCash the chance of so good a best trial if none beat cash
 * @param pNaive the same if none had a better Sharpe ratio than equal weights on the same terms
 */
public record Verdict(
    long trials,
    double deflatedSharpe,
    double pbo,
    long leftOut,
    double sharpe,
    double luck,
    List<Split> splits,
    double pCash,
    double pNaive) {
  /** The chance at or below which luck is ruled out. */
  public static final double UNLIKELY = 0.05;

  /** What the two chances say together. */
  public enum Finding {
    BEATS_BOTH("The search beats both cash and equal weights, by more than luck would"),
    BEATS_CASH(
        "The search beats cash by more than luck would, but is not shown to beat equal weights"),
    BEATS_NAIVE(
        "The search beats equal weights by more than luck would, but is not shown to beat cash"),
    LUCK("The winner may well be luck"),
    UNKNOWN("There is no winner to judge");

    private final String words;

    Finding(String words) {
      this.words = words;
    }

    public String words() {
      return words;
    }
  }

  public Verdict {
    splits = List.copyOf(splits);
  }

  /**
   * Judges the trial {@code best}, which ranked first with these metrics.
   *
   * @param naive equal weights under each variant of the terms, which varies fastest among the
   *     trials
   */
  public static Verdict of(
      Trials trials, Trials naive, int best, Metrics bestMetrics, double periodsPerYear) {
    int[] counted = trials.counted();
    double sharpe = trials.counts(best) ? bestMetrics.get(Figure.SHARPE) : Double.NaN;
    double luck = Math.sqrt(periodsPerYear) * DeflatedSharpe.luck(trials, counted);
    List<Split> splits = CrossValidation.splits(trials, periodsPerYear);
    double below = 0;
    for (Split split : splits) {
      below += (1 + Math.signum(0.5 - split.relativeRank())) / 2;
    }
    return new Verdict(
        counted.length,
        DeflatedSharpe.probability(sharpe, luck, bestMetrics.get(Figure.SHARPE_STANDARD_ERROR)),
        below / splits.size(),
        trials.count() - counted.length,
        sharpe,
        luck,
        splits,
        RealityCheck.againstCash(trials),
        RealityCheck.againstRivals(trials, naive, trial -> trial % naive.count()));
  }

  public Finding finding() {
    if (Double.isNaN(pCash)) {
      return Finding.UNKNOWN;
    }
    if (pCash <= UNLIKELY) {
      return pNaive <= UNLIKELY ? Finding.BEATS_BOTH : Finding.BEATS_CASH;
    }
    return pNaive <= UNLIKELY ? Finding.BEATS_NAIVE : Finding.LUCK;
  }

  /** The verdict, and then its figures. */
  public String sentence() {
    if (finding() == Finding.UNKNOWN) {
      return finding().words()
          + ": that takes a backtest with a Sharpe ratio, and "
          + Trials.BLOCKS
          + " scored rows.";
    }
    return String.format(
        Locale.ROOT,
        "%s: p_cash %s, p_naive %s (%,d trial%s).%nDeflated Sharpe ratio %s, probability of"
            + " overfitting %s.",
        finding().words(),
        figure(pCash, 4),
        figure(pNaive, 4),
        trials,
        trials == 1 ? "" : "s",
        figure(deflatedSharpe, 3),
        figure(pbo, 3));
  }

  private static String figure(double value, int digits) {
    return Double.isNaN(value)
        ? "undefined"
        : String.format(Locale.ROOT, "%." + digits + "f", value);
  }

  @Override
  public String toString() {
    return sentence();
  }
}
