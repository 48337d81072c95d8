package io.streamfolio.live.events;

import io.streamfolio.live.clock.MarketTime;
import io.streamfolio.live.clock.Symbols;
import io.streamfolio.live.wire.BadTickException;
import io.streamfolio.live.wire.Reason;
import io.streamfolio.market.Action;
import io.streamfolio.market.LastTicks;
import io.streamfolio.market.calendar.BarGrid;
import io.streamfolio.market.calendar.TradingCalendar;
import io.streamfolio.operators.Feed;
import io.streamfolio.operators.state.PartialBar;
import java.time.Instant;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;

/** Decides which actions count, and sends each to the first open bar that it can belong to. */
public final class EventJudge {

  /** A repeat of an older one is rejected as late. */
  private static final int MOST_REMEMBERED = 10_000;

  private final Symbols symbols;
  private final EventLog log;
  private final MarketTime time;
  private final Consumer<PartialBar> bars;

  /** Instruments that have no tick in the log may have had any that the job has read. */
  private final long unlogged;

  public EventJudge(Symbols symbols, EventLog log, MarketTime time, Consumer<PartialBar> bars) {
    this.symbols = symbols;
    this.log = log;
    this.time = time;
    this.bars = bars;
    unlogged = time.lastTick;
    symbols.learn(log.actions);
  }

  /** Notes an instrument's tick. */
  public void passed(String instrument, long millis) {
    for (Symbols.Use use : symbols.uses(instrument)) {
      TradingCalendar calendar = use.calendar();
      if (calendar == null || calendar.hoursAt(millis) != null) {
        long[] last = log.lastTicks.computeIfAbsent(instrument, unused -> new long[] {unlogged});
        last[0] = Math.max(last[0], millis);
        return;
      }
    }
  }

  /**
   * Takes the next event. A repeat changes nothing.
   *
   * @throws BadTickException if it is late, or at odds with an earlier one
   */
  public void accept(Action action) throws BadTickException {
    if (log.actions.contains(action)) {
      return;
    }
    String what =
        "the %s of %s at %s"
            .formatted(action.kind(), action.symbol(), Instant.ofEpochMilli(action.time()));
    if (action.contradictsAny(log.actions)) {
      throw new BadTickException(
          Reason.MALFORMED, what + " came before with another value, which stands");
    } else if (symbols.concerned(action).stream().anyMatch(name -> isLate(action, name))) {
      throw new BadTickException(
          Reason.LATE, what + " came after its bar had closed, and is not applied");
    }
    log.actions.add(action);
    send(action, feed -> true);
    if (action.kind() == Action.Kind.RENAME) {
      symbols.learn(List.of(action));
      resend();
    }
  }

  /** An action whose bar has closed is in time if no price has come since. */
  private boolean isLate(Action action, String instrument) {
    long last = log.lastTicks.getOrDefault(instrument, new long[] {unlogged})[0];
    return last >= action.time()
        && symbols.uses(instrument).stream()
            .anyMatch(use -> use.grid().firstEndingAfter(action.time()).end() <= time.closed);
  }

  /** Sends what is still to come again, for portfolios and names that are new to it. */
  public void resend() {
    resendSince(time.closed, feed -> true);
  }

  /**
   * Sends actions again to some portfolios, such as one that has had a pause. None is applied
   * twice.
   */
  public void resendSince(long since, Predicate<Feed> chosen) {
    for (Action action : log.actions.descendingSet()) {
      if (action.time() < since) {
        return;
      }
      send(action, chosen);
    }
  }

  private void send(Action action, Predicate<Feed> chosen) {
    for (String instrument : symbols.concerned(action)) {
      for (Feed feed : symbols.holders(instrument)) {
        BarGrid.Span bar =
            feed.rules()
                .grid()
                .firstEndingAfter(Math.max(Math.max(action.time(), time.closed), feed.after()));
        if (feed.wants(bar.end()) && chosen.test(feed)) {
          bars.accept(
              new PartialBar(
                  feed.portfolio(),
                  bar.start(),
                  bar.end(),
                  new LastTicks(0),
                  List.of(action.of(instrument))));
        }
      }
    }
  }

  /** Keeps the log bounded. */
  public void forgetOldest() {
    for (Iterator<Action> oldest = log.actions.iterator();
        log.actions.size() > MOST_REMEMBERED && oldest.hasNext(); ) {
      Action action = oldest.next();
      if (action.time() < time.closed && action.kind() != Action.Kind.RENAME) {
        oldest.remove();
      }
    }
  }
}
