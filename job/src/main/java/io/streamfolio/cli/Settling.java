package io.streamfolio.cli;

import io.streamfolio.BadInputException;
import io.streamfolio.accounting.OptionKey;
import io.streamfolio.accounting.Terms;
import io.streamfolio.cli.options.Request;
import io.streamfolio.input.MarketData;
import io.streamfolio.input.OwnTargets;
import io.streamfolio.input.Rehearsal;
import io.streamfolio.trading.Particulars;
import java.util.List;

/** Joins the terms that were asked for to the market that was read. */
final class Settling {
  private Settling() {}

  /**
   * The terms, with what the market and the strategies settle.
   *
   * @throws BadInputException if the market does not suit one of the variants
   */
  static Terms terms(
      Request request,
      MarketData market,
      List<String> strategies,
      Terms asked,
      List<Terms> variants) {
    Terms terms = market.settle(asked);
    for (Terms variant : variants) {
      if (variant.get(OptionKey.REBALANCE).followsCalendar() && !market.timeline().dated()) {
        throw new BadInputException(
            "--rebalance %s needs dates, and the data has none; add a column of them, or give a number of rows"
                .formatted(variant.text(OptionKey.REBALANCE)));
      }
      OwnTargets.check(strategies, market.rules(), variant.with(terms.particulars()));
    }
    Terms bare = terms.with(Particulars.NONE);
    return OwnTargets.withDefaults(
        strategies,
        terms,
        request.options()::containsKey,
        () -> Rehearsal.of(market, bare).firstTarget());
  }

  /** The terms with the costs and capital of a variant that needs volumes, if any does. */
  static Terms mostDemanding(Terms terms, List<Terms> variants) {
    Terms variant =
        variants.stream().filter(Terms::needsVolume).findFirst().orElse(variants.get(0));
    Terms demanding = terms;
    for (OptionKey<?> option :
        List.of(OptionKey.CAPITAL, OptionKey.IMPACT, OptionKey.MAX_PARTICIPATION)) {
      demanding = demanding.with(option, variant.text(option));
    }
    return demanding;
  }
}
