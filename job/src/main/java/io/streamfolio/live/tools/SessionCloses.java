package io.streamfolio.live.tools;

import io.streamfolio.avro.Tick;
import io.streamfolio.live.config.LiveConfig;
import io.streamfolio.live.config.LivePortfolio;
import io.streamfolio.market.MarketRules;
import io.streamfolio.market.Renames;
import io.streamfolio.market.calendar.Period;
import io.streamfolio.market.calendar.TradingCalendar;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** Moves prices that have only a date to the close of their session, where a backtest has them. */
final class SessionCloses implements Consumer<Tick> {

  private final Map<String, TradingCalendar> calendars = new HashMap<>();
  private final Consumer<Tick> next;
  private final List<Tick> sameDate = new ArrayList<>();
  private long day;

  /** Passes all ticks on as they are, unless they have only dates. */
  SessionCloses(LiveConfig config, boolean onlyDates, Consumer<Tick> next) {
    this.next = next;
    for (LivePortfolio portfolio : onlyDates ? config.portfolios : List.<LivePortfolio>of()) {
      MarketRules rules = portfolio.rules();
      Renames renames = new Renames(portfolio.actions());
      for (int j = 0; j < rules.calendars().size(); j++) {
        for (String symbol : renames.all(rules.instruments().get(j))) {
          calendars.putIfAbsent(symbol, rules.calendars().get(j));
        }
      }
    }
  }

  @Override
  public void accept(Tick tick) {
    long millis = tick.getTime().toEpochMilli();
    if (calendars.isEmpty()) {
      next.accept(tick);
      return;
    } else if (Period.day(millis) != day) {
      flush();
      day = Period.day(millis);
    }
    TradingCalendar calendar = calendars.get(tick.getSymbol());
    if (calendar != null) {
      tick.setTime(Instant.ofEpochMilli(calendar.timeOfDate(day).orElse(millis)));
    }
    sameDate.add(tick);
  }

  /** Sends what is held, in order of time. */
  void flush() {
    sameDate.sort(Comparator.comparing(Tick::getTime));
    sameDate.forEach(next);
    sameDate.clear();
  }
}
