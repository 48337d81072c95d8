package io.streamfolio.live.clock;

import static io.streamfolio.live.clock.PartitionTime.NONE;

import io.streamfolio.avro.Tick;
import io.streamfolio.live.config.TimeRules;
import io.streamfolio.live.wire.BadTickException;
import io.streamfolio.live.wire.Message;
import io.streamfolio.live.wire.Reason;
import io.streamfolio.live.wire.TickDecoder;
import io.streamfolio.market.calendar.BarGrid;
import io.streamfolio.market.calendar.TradingCalendar;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.LongSupplier;

/**
 * Decides which ticks count and when bars close.
 *
 * <p>Each partition has a floor: its newest tick less the lateness. A tick is late if its bar ends
 * by its own partition's floor, so the verdict depends on the order within the partition alone.
 * Bars close at the lowest floor, so an accepted tick always finds its bar open.
 *
 * <p>The wall clock lifts a floor only once the broker has confirmed that the partition is fully
 * read and has stayed silent. A backlog, an outage or a restart therefore lifts nothing.
 */
public final class MarketClock {
  /** A leap of this size is believed even if silence follows it: markets do close for so long. */
  private static final long LONGEST_CLOSURE = 10 * 86_400_000L;

  /** How far behind a survey may be, and still find the market's time as it then was. */
  private static final long MEMORY_MILLIS = 60_000;

  /** Where the verdicts go. */
  public interface Output {
    void accept(Tick tick);

    /** Takes so many ticks at once. */
    void accept(TickRun.Digest ticks, int count);

    void reject(Message message, Reason reason, String detail);

    /** Any ticks from one offset up to another were deleted before they were read. */
    void expired(int partition, long from, long to);

    /** Every bar that ends by this time is complete. */
    void close(long time);
  }

  private final TimeRules rules;
  private final TickDecoder decoder;
  private final MarketTime state;
  private final LongSupplier wallClock;
  private final Output output;
  private final Symbols symbols;

  /** Floors move in their steps. */
  private Grids grids;

  /** The market's newest time, by the steady clock's time at which it stood there. */
  private final TreeMap<Long, Long> past = new TreeMap<>();

  private long wallTime = NONE;

  /** Until a survey has counted the partitions, an unseen one may hold older ticks. */
  private boolean surveyed;

  public MarketClock(
      TimeRules rules,
      Symbols symbols,
      TickDecoder decoder,
      MarketTime state,
      LongSupplier wallClock,
      Output output) {
    this.rules = rules;
    this.decoder = decoder;
    this.state = state;
    this.wallClock = wallClock;
    this.output = output;
    this.symbols = symbols;
    grids = new Grids(symbols.grids());
  }

  /** Takes on the bars of the portfolios, which may have changed. */
  public void followSymbols() {
    grids = new Grids(symbols.grids());
  }

  /** Comes to the same as taking its messages one by one. */
  public void accept(TickRun run) {
    PartitionTime partition = state.partition(run.partition());
    TickRun.Digest digest = run.digest();
    if (digest == null || !passesWhole(partition, digest)) {
      run.forEachMessage(this::accept);
      return;
    }
    partition.reading.read(run.offset(), run.count());
    partition.active = true;
    output.accept(digest, run.count());
    advance(partition, digest.latest(), Math.min(digest.shown(), wallTime));
  }

  /** Checks what its reader could not know. */
  private boolean passesWhole(PartitionTime partition, TickRun.Digest digest) {
    return partition.held.isEmpty()
        && digest.earliest() >= partition.floor
        && digest.first() <= partition.newest + rules.maxGap()
        && digest.latest() <= now(digest.latest()) + Math.min(rules.maxAhead(), rules.maxGap())
        && grids.suit(digest)
        && !symbols.isRenamedWithin(digest.earliest(), digest.latest());
  }

  public void accept(Message message) {
    PartitionTime partition = state.partition(message.partition());
    partition.reading.read(message.offset(), 1);
    judge(partition, message);
  }

  private void judge(PartitionTime partition, Message message) {
    Tick tick;
    try {
      tick = decoder.decode(message);
    } catch (BadTickException e) {
      output.reject(message, e.reason, e.detail);
      return;
    }
    long time = tick.getTime().toEpochMilli();
    long sent = sent(message, time);
    if (time > sent + rules.maxAhead()) {
      reject(message, tick, Reason.FUTURE, "was sent at " + Instant.ofEpochMilli(sent));
    } else if (time < partition.floor && isClosed(tick.getSymbol(), time, partition.floor)) {
      reject(
          message,
          tick,
          Reason.LATE,
          "is in a bar that had closed by " + Instant.ofEpochMilli(partition.floor));
    } else if (!partition.held.isEmpty()) {
      partition.active = true;
      partition.held.add(message);
      // With no past to go by, one against one is a tie, and a third tick decides.
      boolean confirms = time >= partition.leap - rules.maxGap();
      if (confirms || partition.newest != NONE || partition.held.size() > 2) {
        settle(partition, confirms);
      }
    } else if (time > partition.newest + rules.maxGap()) {
      partition.active = true;
      partition.held.add(message);
      partition.leap = time;
    } else {
      partition.active = true;
      pass(partition, message, tick, sent);
    }
  }

  /** When a message was sent, at the latest. */
  private long sent(Message message, long time) {
    long now = now(time);
    return message.sent() > 0 ? Math.min(message.sent(), now) : now;
  }

  /** The clock is read only if a time could be ahead of it. */
  private long now(long time) {
    if (time > wallTime) {
      wallTime = wallClock.getAsLong();
    }
    return wallTime;
  }

  private boolean isClosed(String symbol, long time, long floor) {
    return symbols
        .uses(symbol, time)
        .map(use -> use.grid().place(time, use.calendar()))
        .anyMatch(bar -> bar != null && bar.end() <= floor);
  }

  /** Portfolios with other calendars still take the tick. */
  private void checkDate(Message message, Tick tick, long time) {
    for (Symbols.Use use : symbols.uses(tick.getSymbol(), time).toList()) {
      TradingCalendar calendar = use.calendar();
      if (calendar != null && !calendar.covers(time)) {
        reject(message, tick, Reason.UNKNOWN_DATE, "makes no bar, as " + calendar.describeRange());
        return;
      }
    }
  }

  private void reject(Message message, Tick tick, Reason reason, String why) {
    output.reject(message, reason, tick.getSymbol() + " at " + tick.getTime() + " " + why);
  }

  private void pass(PartitionTime partition, Message message, Tick tick, long sent) {
    long time = tick.getTime().toEpochMilli();
    if (!grids.knows(time)) {
      checkDate(message, tick, time);
    }
    output.accept(tick);
    // A tick from a clock that runs fast counts, but cannot make punctual ones late.
    advance(partition, time, Math.min(time, sent));
  }

  private void advance(PartitionTime partition, long time, long shown) {
    state.lastTick = Math.max(state.lastTick, time);
    if (shown > partition.newest) {
      partition.newest = shown;
      state.newest = Math.max(state.newest, shown);
      if (shown - rules.lateness() >= partition.floor + grids.step) {
        lift(partition, shown - rules.lateness());
        closeBars();
      }
    }
  }

  /** Believes or rejects the tick that leapt ahead, and then judges those that followed it. */
  private void settle(PartitionTime partition, boolean believed) {
    List<Message> held = List.copyOf(partition.held);
    partition.held.clear();
    Message leaper = held.get(0);
    try {
      Tick tick = decoder.decode(leaper);
      if (believed) {
        pass(partition, leaper, tick, sent(leaper, partition.leap));
      } else {
        reject(leaper, tick, Reason.FUTURE, "is more than max-gap ahead of the ticks around it");
      }
    } catch (BadTickException e) {
      output.reject(leaper, e.reason, e.detail); // Its schema left the configuration at a restart.
    }
    held.subList(1, held.size()).forEach(message -> judge(partition, message));
  }

  /**
   * Lets silence count.
   *
   * @param now the steady clock's time
   */
  public void accept(Survey survey, long now) {
    List<Survey.Partition> surveyedPartitions = survey.partitions();
    for (int number = 0; number < surveyedPartitions.size(); number++) {
      Reading reading = state.partition(number).reading;
      for (Reading.Jump hole : reading.check(survey, number, !surveyed, now)) {
        output.expired(number, hole.from(), hole.to());
      }
    }
    surveyed = true;
    past.put(now, state.newest);
    past.headMap(now - rules.idleAfter() - MEMORY_MILLIS).clear();
    long marketSilentSince = NONE;
    long marketReadThrough = now;
    for (int number = 0; number < state.partitions.size(); number++) {
      PartitionTime partition = state.partitions.get(number);
      long read =
          number < surveyedPartitions.size() ? surveyedPartitions.get(number).readThrough() : NONE;
      partition.silentSince =
          partition.active ? now : Math.max(partition.silentSince, survey.reachableSince());
      partition.active = false;
      long silence = read - partition.silentSince;
      if (silence >= Math.min(rules.idleAfter(), rules.closeAfter())) {
        settleInSilence(partition);
      }
      // What was under way to this partition when the others stood there has arrived by now.
      Map.Entry<Long, Long> then = past.floorEntry(read - rules.idleAfter());
      if (silence >= rules.idleAfter() && then != null && then.getValue() != NONE) {
        lift(partition, then.getValue() - rules.lateness());
      }
      marketSilentSince = Math.max(marketSilentSince, partition.silentSince);
      marketReadThrough = Math.min(marketReadThrough, read);
    }
    if (state.lastTick != NONE) {
      closeByClock(
          marketReadThrough - marketSilentSince, wallClock.getAsLong() - (now - marketReadThrough));
    }
    closeBars();
  }

  private void settleInSilence(PartitionTime partition) {
    while (!partition.held.isEmpty()) {
      boolean plausible =
          state.newest == NONE
              || partition.leap <= state.newest + Math.max(rules.maxGap(), LONGEST_CLOSURE)
              || state.partitions.stream().anyMatch(other -> leapsWith(other, partition));
      if (!plausible && partition.held.size() == 1) {
        return;
      }
      settle(partition, plausible);
    }
  }

  private boolean leapsWith(PartitionTime other, PartitionTime partition) {
    return other != partition
        && !other.held.isEmpty()
        && other.leap >= partition.leap - rules.maxGap();
  }

  /** Closes the open bars that are over, and no later ones: old data may yet go on. */
  private void closeByClock(long silence, long silentUntil) {
    for (BarGrid grid : grids.all) {
      boolean sessions = !grid.calendars().isEmpty();
      if (silence >= rules.closeAfter() && !(sessions && grid.size().isWholeDays())) {
        long over = silentUntil - Math.max(rules.closeAfter(), rules.lateness());
        liftAll(Math.min(grid.firstEndingAfter(state.lastTick).end(), grid.size().start(over)));
      }
      if (sessions && silence >= Math.min(rules.idleAfter(), rules.closeAfter())) {
        grid.completeAfter(state.lastTick, silentUntil - rules.lateness()).ifPresent(this::liftAll);
      }
    }
  }

  private void liftAll(long end) {
    state.partitions.forEach(partition -> lift(partition, end + Math.floorMod(-end, grids.step)));
  }

  /** A floor never passes a held tick, whose bar has to be open when it is believed. */
  private void lift(PartitionTime partition, long time) {
    long most = partition.held.isEmpty() ? time : Math.min(time, partition.leap);
    partition.floor = Math.max(partition.floor, most - Math.floorMod(most, grids.step));
  }

  private void closeBars() {
    long lowest = Long.MAX_VALUE;
    for (PartitionTime partition : state.partitions) {
      lowest = Math.min(lowest, partition.floor);
    }
    if (surveyed && lowest > state.closed) {
      state.closed = lowest;
      output.close(lowest);
    }
  }
}
