package io.streamfolio.input;

import io.streamfolio.BadInputException;
import io.streamfolio.accounting.OptionKey;
import io.streamfolio.accounting.Terms;
import io.streamfolio.allocators.Grid;
import io.streamfolio.allocators.benchmark.Fixed;
import io.streamfolio.market.MarketRules;
import io.streamfolio.market.calendar.Cadence;
import java.util.List;
import java.util.function.LongSupplier;
import java.util.function.Predicate;

/** What the user's own weights mean for a portfolio's terms, in every command. */
public final class OwnTargets {
  private OwnTargets() {}

  /**
   * Checks that weights and strategies go together.
   *
   * @throws BadInputException if one lacks the other
   */
  public static void check(List<String> strategies, MarketRules rules, Terms terms) {
    boolean given = !rules.companions().targets().isEmpty();
    boolean onTheirDates = terms.text(OptionKey.REBALANCE).equals(Cadence.DATED);
    if (strategies.stream().anyMatch(OwnTargets::isFixed) && !given) {
      throw new BadInputException(
          "fixed needs weights; give --weights, such as STOCK=0.6,BOND=0.4, or a file");
    } else if (onTheirDates && !terms.particulars().followsTargets()) {
      throw new BadInputException("--rebalance dated needs dates; give --weights a file with them");
    } else if (given && !onTheirDates && strategies.stream().noneMatch(OwnTargets::isFixed)) {
      throw new BadInputException(
          "only fixed takes --weights; add --strategy fixed, or leave them out");
    }
  }

  private static boolean isFixed(String strategy) {
    return Fixed.is(Grid.parse(strategy).type());
  }

  /**
   * Where nothing has to learn, there is no training, and dated weights are traded only on their
   * dates.
   *
   * @param given tells the options that the user set, which stay
   * @param firstTarget gives the first row that has a target
   */
  public static Terms withDefaults(
      List<String> strategies, Terms terms, Predicate<String> given, LongSupplier firstTarget) {
    if (!strategies.stream().allMatch(OwnTargets::isFixed)) {
      return terms;
    }
    boolean dated = terms.particulars().followsTargets();
    Terms timed =
        dated && !given.test(OptionKey.REBALANCE.key())
            ? terms.with(OptionKey.REBALANCE, Cadence.DATED)
            : terms;
    return given.test(OptionKey.TRAINING.key())
        ? timed
        : timed.with(OptionKey.TRAINING, Long.toString(dated ? firstTarget.getAsLong() : 0));
  }
}
