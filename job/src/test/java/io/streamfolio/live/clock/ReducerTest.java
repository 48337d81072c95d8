package io.streamfolio.live.clock;

import static org.assertj.core.api.Assertions.assertThat;

import io.streamfolio.avro.Tick;
import io.streamfolio.live.config.TimeRules;
import io.streamfolio.live.wire.Encoding;
import io.streamfolio.live.wire.Message;
import io.streamfolio.live.wire.Reason;
import io.streamfolio.live.wire.TickDecoder;
import io.streamfolio.live.wire.TickDialect;
import io.streamfolio.market.Action;
import io.streamfolio.market.Currencies;
import io.streamfolio.market.MarketRules;
import io.streamfolio.market.calendar.BarGrid;
import io.streamfolio.market.calendar.BarSize;
import io.streamfolio.market.calendar.Hours;
import io.streamfolio.market.calendar.TradingCalendar;
import io.streamfolio.market.companion.Companions;
import io.streamfolio.market.companion.Series;
import io.streamfolio.operators.Feed;
import io.streamfolio.operators.SizedTick;
import io.streamfolio.operators.state.OpenBars;
import io.streamfolio.operators.state.PartialBar;
import io.streamfolio.operators.steps.Routing;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.core.memory.DataInputDeserializer;
import org.apache.flink.core.memory.DataOutputSerializer;
import org.junit.jupiter.api.Test;

/** Runs of ticks against the same ticks one by one. */
class ReducerTest {
  private static final long MIDNIGHT = Instant.parse("2024-03-01T00:00:00Z").toEpochMilli();
  private static final long WALL = MIDNIGHT + 420_000;
  private static final List<String> NAMES = List.of("A", "B", "C", "D");
  private static final Action RENAME = Action.parse(MIDNIGHT + 200_300, "D", "rename", "E");

  /** A clock, and all that comes of it. */
  private static final class Outcome implements MarketClock.Output {
    final MarketTime time = new MarketTime();
    final Map<String, PartialBar> bars = new TreeMap<>();
    final Set<String> rejected = new TreeSet<>();
    final Symbols symbols;
    final Routing routing;
    final MarketClock clock;
    long closed = PartitionTime.NONE;
    int accepted;
    int digested;

    Outcome(TimeRules rules, List<Feed> feeds) {
      symbols = new Symbols(feeds);
      symbols.learn(List.of(RENAME));
      routing =
          new Routing(
              feeds,
              part -> {
                assertThat(part.end)
                    .as("an accepted tick finds its bar open")
                    .isGreaterThan(closed);
                PartialBar own = PartialBar.TYPE.createSerializer(null).copy(part);
                bars.merge(part.portfolio + " " + part.end, own, PartialBar::merge);
              });
      clock =
          new MarketClock(
              rules, symbols, new TickDecoder(TickDialect.OURS), time, () -> WALL, this);
      Survey.Partition unread = new Survey.Partition(PartitionTime.NONE, 0, 0);
      clock.accept(new Survey("", List.of(unread, unread), 0, 0, 0), 0);
    }

    @Override
    public void accept(Tick tick) {
      accepted++;
      for (String name : symbols.named(tick.getSymbol(), tick.getTime().toEpochMilli())) {
        routing.accept(
            SizedTick.of(
                new Tick(name, tick.getTime(), tick.getPrice(), tick.getSequence()),
                SizedTick.sizeOf(tick)));
      }
    }

    @Override
    public void accept(TickRun.Digest digest, int count) {
      accepted += count;
      digested += count;
      for (int column = 0; column < digest.times().length; column++) {
        for (String name : symbols.named(digest.symbols().get(column), digest.times()[column])) {
          routing.accept(name, digest.times()[column], digest.ticks(), column);
        }
      }
    }

    @Override
    public void reject(Message message, Reason reason, String detail) {
      rejected.add(message.partition() + "@" + message.offset() + " " + reason + " " + detail);
    }

    @Override
    public void expired(int partition, long from, long to) {
      throw new AssertionError("nothing has expired");
    }

    @Override
    public void close(long end) {
      routing.sendUpTo(end - 1);
      closed = end;
    }

    /** The bars, the open ones by way of a checkpoint, and then the clock's state. */
    byte[] bytes() throws IOException {
      DataOutputSerializer out = new DataOutputSerializer(1 << 16);
      OpenBars.Format format = new OpenBars.Format();
      format.write(format.copy(routing.held()), out);
      format
          .read(new DataInputDeserializer(out.getCopyOfBuffer()), 1)
          .sendUpTo(
              Long.MAX_VALUE,
              part -> bars.merge(part.portfolio + " " + part.end, part, PartialBar::merge));
      out.clear();
      for (PartialBar bar : bars.values()) {
        new PartialBar.Format().write(bar, out);
      }
      new MarketTime.Format().write(time, out);
      return out.getCopyOfBuffer();
    }
  }

  private static List<Feed> feeds(Random random) {
    long odd = random.nextInt(4) == 0 ? 250 : 0;
    TradingCalendar calendar =
        new TradingCalendar(
            "short",
            MIDNIGHT / 86_400_000,
            MIDNIGHT / 86_400_000,
            List.of(
                new Hours(MIDNIGHT / 86_400_000, MIDNIGHT + 20_000, MIDNIGHT + 120_000 + odd),
                new Hours(MIDNIGHT / 86_400_000, MIDNIGHT + 150_000, MIDNIGHT + 305_000)));
    Companions priced =
        new Companions(false, Series.NONE, Series.NONE, false, Series.NONE, true, List.of());
    MarketRules sessions =
        new MarketRules(
            NAMES,
            MarketRules.Sampling.TICKS,
            new BarGrid(BarSize.of(10_000), List.of(calendar)),
            Collections.nCopies(NAMES.size(), calendar),
            Currencies.NONE,
            List.of(),
            priced);
    List<Feed> all =
        List.of(
            new Feed("slow", NAMES, 20_000),
            new Feed("twin", NAMES, 20_000),
            new Feed("quick", List.of("D", "A"), 4_000),
            new Feed("sessions", sessions));
    return all.subList(0, 2 + random.nextInt(3));
  }

  /** Mostly in order, often at a whole second, and now and then wrong in each way there is. */
  private static List<Message> messages(Random random) {
    List<Message> messages = new ArrayList<>();
    long[] offsets = new long[2];
    int faults = 20 << (2 * random.nextInt(4));
    for (long now = MIDNIGHT; now < WALL + 100_000; now += random.nextInt(100)) {
      long time = now - random.nextInt(300);
      time -= random.nextInt(5) == 0 ? time % 1000 : 0;
      int fault = random.nextInt(faults);
      time += fault == 0 ? -random.nextInt(30_000) : fault == 1 ? random.nextInt(100_000) : 0;
      now += fault == 2 ? random.nextInt(30_000) : 0;
      Tick tick =
          new Tick(
              List.of("A", "B", "C", "D", "E").get(random.nextInt(5)),
              Instant.ofEpochMilli(time),
              fault == 3 ? -1.0 : 1 + random.nextInt(3),
              (long) random.nextInt(2));
      byte[] bytes =
          Encoding.AVRO.encode(
              SizedTick.of(tick, random.nextBoolean() ? random.nextDouble() : Double.NaN));
      int partition = random.nextInt(2);
      offsets[partition] += fault == 4 ? 2 : 1;
      messages.add(
          new Message(
              partition, offsets[partition], fault == 5 ? -1 : now - 100, bytes.length, bytes));
    }
    return messages;
  }

  @Test
  void runsGiveTheSameBarsRejectionsAndState() throws IOException {
    long accepted = 0;
    long digested = 0;
    Set<String> reasons = new TreeSet<>();
    for (int seed = 0; seed < 300; seed++) {
      Random random = new Random(31L * seed * seed + seed);
      TimeRules rules =
          new TimeRules(
              1000L * random.nextInt(3),
              5000,
              TimeRules.NEVER,
              random.nextBoolean() ? 5_000 : 60_000,
              20_000);
      List<Feed> feeds = feeds(random);
      Outcome singly = new Outcome(rules, feeds);
      Outcome inRuns = new Outcome(rules, feeds);
      // A slice may be one that no longer suits the bars.
      long slice =
          random.nextInt(6) == 0
              ? 20_000
              : new Grids(singly.symbols.grids()).slice(random.nextBoolean());
      List<Reducer> reducers =
          IntStream.range(0, 2)
              .mapToObj(
                  partition ->
                      new Reducer(
                          partition,
                          rules,
                          slice,
                          new TickDecoder(TickDialect.OURS),
                          run -> inRuns.clock.accept(sent(run))))
              .toList();
      int length = 1 + random.nextInt(400);
      for (Message message : messages(random)) {
        singly.clock.accept(message);
        reducers.get(message.partition()).accept(message);
        if (random.nextInt(length) == 0) {
          reducers.get(random.nextInt(2)).flush();
        }
      }
      reducers.forEach(Reducer::flush);

      assertThat(inRuns.rejected).as("seed %d", seed).isEqualTo(singly.rejected);
      assertThat(inRuns.accepted).as("seed %d", seed).isEqualTo(singly.accepted);
      assertThat(Arrays.equals(inRuns.bytes(), singly.bytes())).as("seed %d", seed).isTrue();
      accepted += inRuns.accepted;
      digested += inRuns.digested;
      inRuns.rejected.forEach(each -> reasons.add(each.split(" ", -1)[1]));
    }
    assertThat(digested).isStrictlyBetween(accepted / 3, accepted);
    assertThat(reasons).contains("late", "future", "non-positive");
  }

  private static TickRun sent(TickRun run) {
    TypeSerializer<TickRun> serializer = TickRun.TYPE.createSerializer(null);
    DataOutputSerializer out = new DataOutputSerializer(1 << 12);
    try {
      serializer.serialize(run, out);
      return serializer.deserialize(new DataInputDeserializer(out.getCopyOfBuffer()));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
