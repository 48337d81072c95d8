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
 */
public record Verdict(
    long trials,
    double deflatedSharpe,
    double pbo,
    long leftOut,
    double sharpe,
    double luck,
    List<Split> splits) {
  private static final double CONFIDENT = 0.95;
  private static final double SELDOM = 0.2;

  /** What the two statistics say together. */
  public enum Finding {
    HOLDS("The winner is unlikely to be luck"),
    ANY_WOULD_DO("The winner's Sharpe ratio is unlikely to be luck, but its first place may be"),
    UNPROVEN("The winner tends to stay ahead, but its Sharpe ratio may be luck"),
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

  /** Judges the trial {@code best}, which ranked first with these metrics. */
  public static Verdict of(Trials trials, int best, Metrics bestMetrics, double periodsPerYear) {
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
        splits);
  }

  /** The deflated Sharpe ratio passes at 0.95 or more, and the overfitting at 0.2 or less. */
  public Finding finding() {
    if (Double.isNaN(deflatedSharpe)) {
      return Finding.UNKNOWN;
    }
    if (deflatedSharpe >= CONFIDENT) {
      return pbo > SELDOM ? Finding.ANY_WOULD_DO : Finding.HOLDS;
    }
    return pbo <= SELDOM ? Finding.UNPROVEN : Finding.LUCK;
  }

  /** The verdict in one line. */
  public String sentence() {
    if (finding() == Finding.UNKNOWN) {
      return finding().words() + ": no backtest has a Sharpe ratio with a standard error.";
    }
    return String.format(
        Locale.ROOT,
        "%s: deflated Sharpe ratio %.3f, probability of overfitting %s (%s).",
        finding().words(),
        deflatedSharpe,
        Double.isNaN(pbo)
            ? "undefined without two different backtests and " + Trials.BLOCKS + " scored rows"
            : String.format(Locale.ROOT, "%.3f", pbo),
        trials == 1
            ? "1 trial"
            : String.format(Locale.ROOT, "%,d trials, correlated ones counted in full", trials));
  }

  @Override
  public String toString() {
    return sentence();
  }
}
