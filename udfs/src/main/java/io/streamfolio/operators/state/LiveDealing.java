package io.streamfolio.operators.state;

import io.streamfolio.accounting.Event;
import io.streamfolio.accounting.Figure;
import io.streamfolio.accounting.Row;
import io.streamfolio.accounting.Status;
import io.streamfolio.market.Market;
import io.streamfolio.market.Notice;
import io.streamfolio.market.calendar.BarGrid;
import io.streamfolio.operators.Bar;
import io.streamfolio.operators.Definition;
import io.streamfolio.operators.Report;
import io.streamfolio.operators.Statement;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;

/**
 * Takes one live bar through a portfolio, with what its desk has told it, and reports the decision.
 */
final class LiveDealing {
  private final PortfolioState state;
  private final Blotter blotter;
  private final List<String> instruments;
  private final Map<String, Double> suspects = new TreeMap<>();

  LiveDealing(PortfolioState state) {
    this.state = state;
    blotter = state.blotter;
    instruments = state.definition().instruments();
  }

  void accept(Bar bar, Consumer<Event> events, Consumer<Notice> notices, Consumer<Report> reports) {
    List<Row> rows =
        state.universe.accept(
            bar.time(),
            bar.values(),
            bar.detail(),
            notice -> {
              notices.accept(notice);
              if (notice.kind() != Notice.Kind.OUTLIER) {
                suspects.put(notice.instrument(), notice.factor());
              }
            });
    blotter.observe(state.universe.market(), instruments);
    for (Row plain : rows) {
      Row row = blotter.halting(plain, instruments);
      blotter.lastBar = row.time();
      state.portfolio.learn(row, events);
      ShareBook book = blotter.book;
      if (book != null && !book.impose(state.portfolio, blotter.prices)) {
        suspects.put("positions", 1.0);
        notices.accept(
            new Notice(
                Notice.Kind.UNEXPLAINED,
                "positions",
                1,
                "a position has no price, or all are worth nothing, so there are no orders"));
      }
      if (state.definition().terms().decidesOn(row)) {
        decide(row, events, reports);
      }
    }
  }

  private void decide(Row row, Consumer<Event> events, Consumer<Report> reports) {
    double[] held = state.portfolio.holdings();
    state.portfolio.decide(
        row,
        event -> {
          events.accept(event);
          if (event instanceof Event.Decided decided) {
            blotter.decided(
                state.definition().market().grid().end(row.time()),
                decided.weights(),
                decided.metrics().get(Figure.FINAL_WEALTH));
            reports.accept(
                new Report(
                    event,
                    state.symbols(),
                    suspects,
                    statement(row, decided, held, orders(row, decided))));
          }
        });
    ShareBook book = blotter.book;
    blotter.book = book != null && book.real ? book : null;
    if (blotter.book != null) {
      blotter.book.impose(state.portfolio, blotter.prices);
    }
  }

  /** An allocation that is not to be traded has none, and so none is taken to be filled. */
  private double[] orders(Row row, Event.Decided decided) {
    ShareBook book = blotter.book;
    if (book == null
        || !book.real
        || !suspects.isEmpty()
        || decided.metrics().status() != Status.OK) {
      return new double[0];
    }
    boolean still = Arrays.stream(decided.trades()).allMatch(trade -> trade == 0);
    return still
        ? new double[instruments.size()]
        : book.order(decided.weights(), blotter.prices, row, state.definition().terms());
  }

  private Statement statement(Row row, Event.Decided decided, double[] held, double[] orders) {
    Definition definition = state.definition();
    BarGrid grid = definition.market().grid();
    long end = grid.size().end(row.time());
    List<String> symbols = state.symbols();
    boolean[] shown = new boolean[held.length];
    double[] ages = new double[held.length];
    List<String> frozen = new ArrayList<>(0);
    List<String> doubted = new ArrayList<>(0);
    for (int j = 0; j < held.length; j++) {
      Market.Standing standing = state.universe.market().standing(j);
      shown[j] =
          !blotter.leavers.contains(instruments.get(j))
              || held[j] != 0
              || decided.weights()[j] != 0;
      ages[j] =
          Double.isNaN(standing.price()) ? Double.NaN : (double) Math.max(0, end - standing.time());
      if (shown[j] && row.conditions().isFrozen(j)) {
        frozen.add(symbols.get(j));
      }
      if (shown[j] && standing.inDoubt()) {
        doubted.add(symbols.get(j));
      }
    }
    return new Statement(
        blotter.source,
        definition.strategy(),
        end - row.time(),
        blotter.isHalted(),
        shown,
        blotter.prices.clone(),
        ages,
        held,
        orders,
        frozen,
        doubted,
        Outlook.nextDecision(grid, definition.terms(), row.number(), row.time()));
  }
}
