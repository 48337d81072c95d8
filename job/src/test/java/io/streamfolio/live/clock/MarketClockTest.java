package io.streamfolio.live.clock;

import static io.streamfolio.live.clock.PartitionTime.NONE;
import static org.assertj.core.api.Assertions.assertThat;

import io.streamfolio.avro.Tick;
import io.streamfolio.live.config.TimeRules;
import io.streamfolio.live.wire.Encoding;
import io.streamfolio.live.wire.Message;
import io.streamfolio.live.wire.Reason;
import io.streamfolio.live.wire.TickDecoder;
import io.streamfolio.live.wire.TickDialect;
import io.streamfolio.operators.Feed;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class MarketClockTest {
  private static final long SECOND = 1000;
  private static final long MINUTE = 60 * SECOND;
  private static final long DAY = Duration.ofDays(1).toMillis();

  /** Midnight at the start of a Friday. Other times here count from it. */
  private static final long FRIDAY = Instant.parse("2024-03-01T00:00:00Z").toEpochMilli();

  /** A clock with 2 s of lateness and idle-after 5 s, and the world around it. */
  private static final class Rig implements MarketClock.Output {
    final List<Long> accepted = new ArrayList<>();
    final List<String> rejected = new ArrayList<>();
    final long[] readThrough;
    final TimeRules rules;
    final long bar;
    MarketTime state = new MarketTime();
    MarketClock clock;
    long closed = NONE;
    long wall = 900 * DAY;
    long steady;
    long reachableSince;

    Rig(int partitions, long bar, long closeAfter) {
      this.bar = bar;
      readThrough = new long[partitions];
      rules = new TimeRules(2 * SECOND, 5 * SECOND, closeAfter, MINUTE, 60 * bar);
      restart();
      pass(0);
    }

    void restart() {
      state = new MarketTime.Format().typeInformation().createSerializer(null).copy(state);
      List<Feed> feeds = List.of(new Feed("p", List.of("A"), bar));
      clock =
          new MarketClock(
              rules,
              new Symbols(feeds),
              new TickDecoder(TickDialect.OURS),
              state,
              () -> FRIDAY + wall,
              this);
      Arrays.fill(readThrough, NONE);
    }

    void send(int partition, long... times) {
      for (long time : times) {
        byte[] bytes =
            Encoding.AVRO.encode(new Tick("A", Instant.ofEpochMilli(FRIDAY + time), 1.0, 0L));
        clock.accept(new Message(partition, 0, FRIDAY + wall, bytes.length, bytes));
      }
    }

    /** Lets time pass, in which the broker finds all but some partitions fully read. */
    void pass(long millis, int... unread) {
      for (long end = steady + millis; ; steady += 100, wall += 100) {
        for (int number = 0; number < readThrough.length; number++) {
          readThrough[number] =
              Arrays.binarySearch(unread, number) < 0 ? steady : readThrough[number];
        }
        List<Survey.Partition> partitions =
            Arrays.stream(readThrough).mapToObj(read -> new Survey.Partition(read, 0, 0)).toList();
        clock.accept(new Survey("", partitions, steady, reachableSince, 0), steady);
        if (steady >= end) {
          return;
        }
      }
    }

    @Override
    public void accept(Tick tick) {
      long time = tick.getTime().toEpochMilli() - FRIDAY;
      assertThat(time).as("an accepted tick finds its bar open").isGreaterThanOrEqualTo(closed);
      accepted.add(time);
    }

    @Override
    public void accept(TickRun.Digest ticks, int count) {
      throw new AssertionError("only single messages are sent");
    }

    @Override
    public void reject(Message message, Reason reason, String detail) {
      rejected.add(reason + " " + detail.split(" ", -1)[2]);
    }

    @Override
    public void expired(int partition, long from, long to) {
      rejected.add("expired");
    }

    @Override
    public void close(long time) {
      assertThat(time - FRIDAY).isGreaterThan(closed);
      closed = time - FRIDAY;
    }
  }

  @Test
  void aTickIsLateOnlyOnceItsBarHasClosedInItsOwnPartition() {
    Rig rig = new Rig(2, MINUTE, TimeRules.NEVER);
    rig.send(0, 0, 61_999, 1, 62_000, 59_999, 60_000);
    rig.send(1, 2, 3);
    assertThat(rig.rejected).containsExactly("late 2024-03-01T00:00:59.999Z");
    assertThat(rig.closed).isNegative();
    rig.send(1, 62_000);
    assertThat(rig.closed).isEqualTo(MINUTE);
  }

  @Test
  void verdictsDoNotDependOnHowPartitionsInterleaveOrOnRestarts() {
    Random data = new Random(1);
    long[][] times = new long[4][300];
    for (long[] partition : times) {
      Arrays.setAll(
          partition, n -> n * 10L * SECOND - data.nextInt(40_000) + (n % 70 == 69 ? 30 * DAY : 0));
    }
    List<String> first = null;
    for (int seed = 0; seed < 20; seed++) {
      Random random = new Random(seed);
      Rig rig = new Rig(4, MINUTE, SECOND);
      int[] next = new int[4];
      while (Arrays.stream(next).sum() < 1200) {
        int partition = random.nextInt(4);
        for (int run = random.nextInt(100); run > 0 && next[partition] < 300; run--) {
          rig.send(partition, times[partition][next[partition]++]);
        }
        if (random.nextInt(5) == 0) {
          rig.restart();
        }
        Arrays.fill(rig.readThrough, NONE);
        rig.pass(random.nextInt(20_000), 0, 1, 2, 3);
      }
      List<String> verdicts = rig.rejected.stream().sorted().toList();
      first = first == null ? verdicts : first;
      assertThat(verdicts).isEqualTo(first).anyMatch(each -> each.startsWith("late"));
      assertThat(verdicts).filteredOn(each -> each.startsWith("future")).hasSize(16);
      assertThat(rig.accepted).hasSize(1200 - verdicts.size());
    }
  }

  @Test
  void anEmptyPartitionStallsNothingButAnUnreadOneHoldsEverything() {
    Rig rig = new Rig(3, MINUTE, SECOND);
    rig.send(0, 0, 10 * MINUTE + 5 * SECOND);
    rig.pass(10 * MINUTE, 2);
    assertThat(rig.closed).isEqualTo(NONE);
    rig.send(2, 1, 5 * MINUTE + 5 * SECOND);
    assertThat(rig.closed).isEqualTo(5 * MINUTE);
    assertThat(rig.rejected).isEmpty();
  }

  @Test
  void aLongSilentPartitionGetsItsGraceWhenAReplayBeginsElsewhere() {
    Rig rig = new Rig(2, MINUTE, TimeRules.NEVER);
    rig.pass(MINUTE);
    rig.send(0, 0, 30 * MINUTE + 5 * SECOND);
    rig.pass(4 * SECOND);
    rig.send(1, 1, 2);
    assertThat(rig.rejected).isEmpty();
    rig.pass(6 * SECOND);
    assertThat(rig.closed).isEqualTo(30 * MINUTE);
  }

  @Test
  void closeAfterClosesTheLastBarOfOldDataAndNoMore() {
    Rig rig = new Rig(2, MINUTE, 3 * SECOND);
    rig.send(0, 0, 70 * SECOND);
    rig.pass(2 * SECOND);
    assertThat(rig.closed).isEqualTo(NONE);
    rig.pass(10 * MINUTE);
    assertThat(rig.closed).isEqualTo(2 * MINUTE);
    rig.restart();
    rig.send(1, 119 * SECOND);
    rig.send(0, 120 * SECOND);
    assertThat(rig.rejected).containsExactly("late 2024-03-01T00:01:59Z");
  }

  @Test
  void anOutageOrARestartStartsTheSilenceAnew() {
    Rig rig = new Rig(1, MINUTE, 3 * SECOND);
    rig.send(0, 0, 70 * SECOND);
    rig.pass(SECOND);
    rig.pass(MINUTE, 0);
    rig.reachableSince = rig.steady;
    rig.pass(2 * SECOND);
    rig.restart();
    rig.pass(2 * SECOND);
    assertThat(rig.closed).isEqualTo(MINUTE);
    rig.pass(2 * SECOND);
    assertThat(rig.closed).isEqualTo(2 * MINUTE);
  }

  @Test
  void aDailyBarClosesAfterItsMidnightAndTheWeekendHarmsNothing() {
    Rig rig = new Rig(1, DAY, MINUTE);
    rig.wall = 21 * 60 * MINUTE;
    rig.send(0, rig.wall - 1, rig.wall);
    rig.pass(3 * 60 * MINUTE + 59 * SECOND);
    assertThat(rig.closed).isZero();
    rig.pass(2 * SECOND);
    assertThat(rig.closed).isEqualTo(DAY);
    rig.wall = 3 * DAY + 15 * 60 * MINUTE;
    rig.pass(MINUTE);
    rig.send(0, rig.wall);
    assertThat(rig.accepted).hasSize(3);
    assertThat(rig.closed).isEqualTo(3 * DAY);
  }

  @Test
  void aFastClockMakesNoPunctualTickLate() {
    Rig rig = new Rig(1, SECOND, TimeRules.NEVER);
    rig.wall = 10 * SECOND;
    rig.send(0, 9 * SECOND, 59 * SECOND, 71 * SECOND, 10 * SECOND);
    assertThat(rig.rejected).containsExactly("future 2024-03-01T00:01:11Z");
    assertThat(rig.closed).isEqualTo(8 * SECOND);
  }

  @Test
  void aLeapInOldDataNeedsASecondTickEvenAfterSilence() {
    Rig rig = new Rig(1, MINUTE, TimeRules.NEVER);
    rig.send(0, 0, 1, 400 * DAY);
    rig.pass(MINUTE);
    rig.restart();
    rig.send(0, 2, 30 * DAY, 30 * DAY - SECOND);
    assertThat(rig.rejected).containsExactly("future 2025-04-05T00:00:00Z");
    assertThat(rig.accepted).containsExactly(0L, 1L, 2L, 30 * DAY, 30 * DAY - SECOND);
  }

  @Test
  void aLoneTickAfterAWeekendIsBelieved() {
    Rig rig = new Rig(1, MINUTE, TimeRules.NEVER);
    rig.send(0, 0, 1, 3 * DAY + 5 * SECOND);
    rig.pass(6 * SECOND);
    assertThat(rig.closed).isEqualTo(3 * DAY);
  }

  @Test
  void aThirdTickDecidesBetweenAPartitionsFirstTwo() {
    Rig rig = new Rig(2, MINUTE, TimeRules.NEVER);
    rig.send(0, 400 * DAY, 0, 1);
    rig.send(1, 2, -400 * DAY, 3);
    assertThat(rig.rejected)
        .containsExactly("future 2025-04-05T00:00:00Z", "late 2023-01-26T00:00:00Z");
    assertThat(rig.accepted).containsExactly(0L, 1L, 2L, 3L);
  }
}
