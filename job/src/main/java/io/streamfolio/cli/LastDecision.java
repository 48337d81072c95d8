package io.streamfolio.cli;

import io.streamfolio.BadInputException;
import io.streamfolio.accounting.Ledger;
import io.streamfolio.accounting.OptionKey;
import io.streamfolio.accounting.Policy;
import io.streamfolio.accounting.Portfolio;
import io.streamfolio.accounting.Row;
import io.streamfolio.accounting.Terms;
import io.streamfolio.accounting.Universe;
import io.streamfolio.input.MarketData;
import io.streamfolio.mandate.Compliance;
import io.streamfolio.mandate.Optimiser;
import io.streamfolio.market.MarketRules;
import io.streamfolio.numerics.Decimals;
import io.streamfolio.numerics.Kernels;
import io.streamfolio.operators.Definition;
import io.streamfolio.trading.Book;
import io.streamfolio.trading.Dealer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.function.Consumer;

/**
 * Runs a strategy to a market's last row, as a backtest would, and decides there for a real book.
 * It needs no Flink, since there is one portfolio and nothing to keep.
 */
final class LastDecision {
  private final MarketRules rules;
  private final Terms terms;
  private final String strategy;

  /** When each instrument last had a price. */
  private final long[] priced;

  private final Row last;

  /** Finds the last row. The terms have the book. */
  LastDecision(MarketData market, String strategy, Terms terms) {
    this.strategy = strategy;
    this.terms = terms;
    rules = market.rules();
    priced = new long[rules.traded().size()];
    Deque<Row> rows = new ArrayDeque<>();
    market.forEachMarketBar(
        bar -> {
          for (int j = 0; j < priced.length; j++) {
            priced[j] = Double.isNaN(bar.values()[j]) ? priced[j] : bar.time();
          }
        });
    forEachRow(
        market,
        row -> {
          rows.clear();
          rows.add(row);
        });
    last = rows.getLast();
  }

  private void forEachRow(MarketData market, Consumer<Row> consumer) {
    Universe universe = new Universe(rules, terms);
    market.forEachMarketBar(
        bar ->
            universe
                .accept(bar.time(), bar.values(), bar.detail(), notice -> {})
                .forEach(consumer));
  }

  Row row() {
    return last;
  }

  /** What is wrong with the last prices, in words. */
  List<String> doubts() {
    List<String> doubts = new ArrayList<>();
    for (int j = 0; j < priced.length; j++) {
      String name = rules.traded().get(j);
      boolean frozen = last.conditions().isFrozen(j);
      if (priced[j] < last.time() && (last.mayHold(j) || shares()[j] != 0)) {
        doubts.add(
            "the price of %s is stale: it is that of %s, and %s"
                .formatted(
                    name,
                    rules.label(priced[j]),
                    frozen ? "no order is made" : "any order counts on it"));
      } else if (frozen) {
        doubts.add("the last price of " + name + " is in doubt, so no order is made");
      }
    }
    return doubts;
  }

  double[] shares() {
    return terms.particulars().book().amounts().stream().mapToDouble(amount -> amount).toArray();
  }

  /** The target, and the book that it is for. */
  @SuppressWarnings("ArrayRecordComponent")
  record Decision(double[] target, Dealer.Position position, boolean withinBand) {}

  Decision decide(MarketData market) {
    int instruments = priced.length;
    Book book = terms.particulars().book();
    double[] prices = last.conditions().backdrop().prices();
    double money = book.value(prices, terms.get(OptionKey.CAPITAL));
    Terms now = terms.with(OptionKey.CAPITAL, Decimals.format(money)).with(OptionKey.DELAY, "0");
    Definition past =
        new Definition(strategy, rules, strategy, now.with(terms.particulars().holding(Book.NONE)));
    past.check();
    Policy policy = past.newPolicy();
    Portfolio portfolio = new Portfolio(strategy, instruments, policy, past.terms());
    Compliance compliance = new Compliance(instruments, List.of(now));
    forEachRow(
        market,
        row -> {
          compliance.observe(row);
          if (row.number() < last.number()) {
            portfolio.accept(row, event -> {});
          }
        });
    policy.observe(last);
    double[] wanted = new double[instruments];
    Optimiser problem = policy.propose(wanted);
    Ledger ledger = new Ledger(instruments, List.of(now));
    ledger.open(last);
    double[] target =
        ledger.asOrdered(0, ledger.permit(0, wanted, problem, compliance, last), last);
    if (!Kernels.isFinite(target)) {
      throw new BadInputException(
          strategy
              + " failed numerically, and has no weights at the last row; choose other parameters");
    }
    boolean still =
        terms.get(OptionKey.BAND) > 0
            && Arrays.stream(ledger.trades(0, target, last)).allMatch(trade -> trade == 0);
    return new Decision(
        target,
        new Dealer.Position(last, book.weights(prices, money), money, !book.holdsAnything()),
        still);
  }
}
