package io.streamfolio.live.tools;

import io.streamfolio.accounting.Values;
import io.streamfolio.avro.Tick;
import io.streamfolio.input.MarketData;
import io.streamfolio.input.cell.Durations;
import io.streamfolio.live.config.LiveConfig;
import io.streamfolio.live.config.LivePortfolio;
import io.streamfolio.live.config.TimeRules;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;

/** Publishes the prices of files to the tick topic, in order of time. */
public final class Replay {
  private static final double FIRST_PRICE = 100;

  private final LiveConfig config;
  private final double ticksPerSecond;
  private final long barMillis;
  private long sent;

  /** Takes the pace, which may be infinite. */
  public Replay(LiveConfig config, double ticksPerSecond) {
    this.config = config;
    this.ticksPerSecond = ticksPerSecond;
    barMillis = config.portfolios.stream().mapToLong(LivePortfolio::barMillis).min().orElseThrow();
  }

  /** The configuration's shortest bar, as {@code --bar} takes it. */
  public String bar() {
    return Durations.format(Duration.ofMillis(barMillis));
  }

  /**
   * Sends every tick, and waits until the broker has them.
   *
   * @param say is told what was done, a line at a time
   */
  public void publish(MarketData market, Consumer<String> say)
      throws IOException, InterruptedException {
    compareInstruments(market.instruments(), say);
    boolean plain = market.values() == Values.PRICES && market.timeline().dated();
    if (market.values() != Values.PRICES) {
      say.accept("The file holds returns; publishing the prices that they make of 100.");
    }
    if (!market.timeline().dated()) {
      say.accept("The file has no times; publishing a row every " + bar() + " from 1970-01-01.");
    }
    try (TickProducer producer = new TickProducer(config)) {
      long start = System.nanoTime();
      Consumer<Tick> paced =
          tick -> {
            LockSupport.parkNanos(
                start + (long) (sent++ * 1e9 / ticksPerSecond) - System.nanoTime());
            producer.send(tick);
          };
      SessionCloses closes = new SessionCloses(config, market.hasOnlyDates(), paced);
      if (plain) {
        market.forEachTick(closes);
      } else {
        forEachImpliedTick(market, closes);
      }
      closes.flush();
    }
    int instruments = market.instruments().size();
    say.accept(
        "Published %d ticks of %d instrument%s to %s."
            .formatted(sent, instruments, instruments == 1 ? "" : "s", config.ticks));
    if (config.time.closeAfter() == TimeRules.NEVER
        && config.portfolios.stream().anyMatch(each -> each.rules().calendars().isEmpty())) {
      say.accept(
          "The last bar stays open until later ticks come; 'close-after: 5s' would close it.");
    }
  }

  private void compareInstruments(List<String> offered, Consumer<String> say) {
    Set<String> absent = new TreeSet<>();
    config.portfolios.forEach(each -> absent.addAll(each.definition().instruments()));
    if (!absent.removeAll(Set.copyOf(offered))) {
      say.accept("warning: no portfolio holds any of " + offered.stream().limit(10).toList());
    } else if (!absent.isEmpty()) {
      say.accept("warning: the files have no prices of " + absent.stream().limit(10).toList());
    }
  }

  /** Ticks for a table that lacks times, or holds returns. */
  private void forEachImpliedTick(MarketData market, Consumer<Tick> ticks) {
    List<String> names = market.instruments();
    Values values = market.values();
    double[] prices = new double[names.size()];
    Arrays.fill(prices, Double.NaN);
    long[] previous = {Long.MIN_VALUE};
    market.forEachBar(
        (label, row) -> {
          long time = market.timeline().dated() ? label : label * barMillis;
          long before = previous[0] == Long.MIN_VALUE ? time - barMillis : previous[0];
          previous[0] = time;
          for (int j = 0; j < row.length; j++) {
            if (values != Values.PRICES && !Double.isNaN(row[j]) && Double.isNaN(prices[j])) {
              prices[j] = FIRST_PRICE;
              ticks.accept(new Tick(names.get(j), Instant.ofEpochMilli(before), FIRST_PRICE, 0L));
            }
          }
          for (int j = 0; j < row.length; j++) {
            if (!Double.isNaN(row[j])) {
              prices[j] =
                  values == Values.PRICES ? row[j] : prices[j] * (1 + values.toReturn(row[j], 0));
              ticks.accept(new Tick(names.get(j), Instant.ofEpochMilli(time), prices[j], 0L));
            }
          }
        });
  }
}
