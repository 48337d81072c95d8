package io.streamfolio.input;

import io.streamfolio.BadInputException;
import io.streamfolio.accounting.OptionKey;
import io.streamfolio.accounting.Row;
import io.streamfolio.accounting.Terms;
import io.streamfolio.input.option.Findings;
import io.streamfolio.market.MarketRules;
import io.streamfolio.market.companion.Backdrop;
import io.streamfolio.market.companion.Series;
import io.streamfolio.trading.Book;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** Finds where a market's rows lack what a portfolio's terms need beside returns. */
final class Gaps {
  private static final int NAMED = 5;

  long rows;
  long firstTarget = -1;

  private final MarketRules rules;
  private final Terms terms;
  private final boolean[] hasVolume;
  private long compared;

  private long lastTime;
  private double[] openingPrices = new double[0];

  Gaps(MarketRules rules, Terms terms) {
    this.rules = rules;
    this.terms = terms;
    hasVolume = new boolean[rules.traded().size()];
  }

  void accept(Row row) {
    Backdrop backdrop = row.conditions().backdrop();
    rows = row.number();
    lastTime = row.time();
    firstTarget = firstTarget < 0 && backdrop.target().length > 0 ? rows : firstTarget;
    compared += rows > terms.training() && !Double.isNaN(backdrop.benchmark()) ? 1 : 0;
    openingPrices = rows == terms.training() ? backdrop.prices() : openingPrices;
    for (int j = 0; j < backdrop.traded().length; j++) {
      hasVolume[j] |= backdrop.traded()[j] > 0;
    }
  }

  /**
   * Gives the warnings.
   *
   * @throws BadInputException if the run would mean nothing
   */
  List<String> judge() {
    List<String> warnings = new ArrayList<>();
    long scored = rows - terms.training();
    if (!terms.particulars().benchmark().isEmpty() && compared < scored) {
      if (compared == 0) {
        throw new BadInputException(
            "--benchmark has no return on any scored row; give one of the same period");
      }
      warnings.add(
          "the benchmark has no return on %d of the %d scored rows, which its figures leave out"
              .formatted(scored - compared, scored));
    }
    Series targets = rules.companions().targets();
    int unreached = targets.times().length - 1 - targets.upTo(lastTime);
    if (!targets.isEmpty() && firstTarget < 0) {
      throw new BadInputException(
          "--weights begin at %s, after the last row; give earlier ones, or later prices"
              .formatted(rules.label(targets.times()[0])));
    } else if (unreached > 0) {
      warnings.add(
          "--weights has %s after the last row".formatted(Findings.count(unreached, "target")));
    }
    List<String> lacking = names(j -> !hasVolume[j]);
    if (terms.needsVolume() && !lacking.isEmpty()) {
      throw new BadInputException(
          "--impact and --max-participation need prices with volumes, and there are none for %s; add a column of them, or leave those out with --instruments"
              .formatted(Findings.some(lacking, NAMED)));
    }
    if (terms.get(OptionKey.IMPACT) > 0 && terms.training() < 2) {
      warnings.add(
          "--impact goes by past volatility, and with so little --training the first trade has next"
              + " to none");
    }
    if (scored >= 0) {
      judge(terms.particulars().book());
    }
    return warnings;
  }

  private void judge(Book book) {
    List<String> unpriced =
        names(
            j ->
                book.inShares()
                    && book.amounts().get(j) != 0
                    && !(j < openingPrices.length && openingPrices[j] > 0));
    if (!unpriced.isEmpty()) {
      throw new BadInputException(
          "--holdings has shares of %s, without a price by the first decision; give prices, or weights"
              .formatted(Findings.some(unpriced, NAMED)));
    } else if (book.inShares() && !(book.value(openingPrices, terms.get(OptionKey.CAPITAL)) > 0)) {
      throw new BadInputException(
          "--holdings are worth nothing or less; add a row for cash, or give --capital");
    }
  }

  private List<String> names(IntPredicate test) {
    return IntStream.range(0, hasVolume.length).filter(test).mapToObj(rules.traded()::get).toList();
  }
}
