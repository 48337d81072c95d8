package io.streamfolio.input;

import io.streamfolio.accounting.Event;
import io.streamfolio.accounting.Learner;
import io.streamfolio.accounting.OptionKey;
import io.streamfolio.accounting.Portfolio;
import io.streamfolio.accounting.Row;
import io.streamfolio.accounting.Terms;
import io.streamfolio.accounting.Universe;
import io.streamfolio.allocators.Spec;
import io.streamfolio.market.Conditions;
import io.streamfolio.market.companion.Backdrop;
import io.streamfolio.trading.Book;
import io.streamfolio.trading.Particulars;
import java.util.List;
import java.util.function.Consumer;

/** Holds a market's benchmark as if it were a portfolio, for the report to draw. */
public final class BenchmarkLine {
  private BenchmarkLine() {}

  /** Gives its events. It earns nothing on a row for which it has no return. */
  public static void trace(MarketData market, Terms terms, Consumer<Event> events) {
    Terms plain =
        Terms.DEFAULT.with(
            new Particulars(
                List.of(), List.of(), Book.NONE, terms.particulars().benchmark(), false));
    for (OptionKey<?> option :
        List.of(OptionKey.PERIODS_PER_YEAR, OptionKey.TRAINING, OptionKey.CASH_RATE)) {
      plain = plain.with(option, terms.text(option));
    }
    Portfolio portfolio = new Portfolio("", 1, new Learner(Spec.parse("naive"), plain), plain);
    Universe universe = new Universe(market.rules(), terms);
    market.forEachMarketBar(
        bar ->
            universe
                .accept(bar.time(), bar.values(), bar.detail(), notice -> {})
                .forEach(row -> portfolio.accept(alone(row), events)));
    portfolio.finish(events);
  }

  private static Row alone(Row row) {
    Backdrop backdrop = row.conditions().backdrop();
    double[] value = {Double.isNaN(backdrop.benchmark()) ? 0 : backdrop.benchmark()};
    return new Row(
        row.number(),
        row.time(),
        value,
        new int[1],
        true,
        null,
        new Conditions(0, row.conditions().years(), new int[0], new int[0], backdrop));
  }
}
