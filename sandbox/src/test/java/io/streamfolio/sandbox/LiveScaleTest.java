package io.streamfolio.sandbox;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.streamfolio.avro.Tick;
import java.io.File;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import javax.management.MBeanServer;
import javax.management.ObjectName;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Reading in parallel, and checkpoints of only what has changed. */
@Timeout(240)
class LiveScaleTest {
  private static final String OPTIONS = "--bar 1m --training 20 --rebalance 1 --strategy o-var";
  private static final int PORTFOLIOS = 200;

  @TempDir Path folder;

  private final List<Tick> ticks = Ticks.walk(150);

  private static void configure(Desk desk, String checkpoints) throws IOException {
    desk.configure(
        checkpoints,
        IntStream.range(0, PORTFOLIOS)
            .mapToObj(
                number ->
                    "  - {name: p%d, instruments: [AAA, BBB, ETF], bar: 1m, strategy: o-var, training: 20, rebalance: 1}\n"
                        .formatted(number))
            .collect(
                Collectors.joining(
                    "",
                    "  consumer: {client.id.prefix: spread}\nidle-after: 1d\nportfolios:\n",
                    "")));
  }

  /** Sends ticks up to the middle of a minute, which stays open. */
  private void send(Desk desk, int from, int to) throws IOException {
    int half = Ticks.PER_MINUTE / 2;
    try (KafkaProducer<byte[], byte[]> producer = desk.producer(Map.of())) {
      for (int n = from == 0 ? 0 : from * Ticks.PER_MINUTE + half + 2;
          n < to * Ticks.PER_MINUTE + half + 2;
          n++) {
        var unused = producer.send(desk.record(n % 2, ticks.get(n)));
      }
    }
    desk.tail((long) PORTFOLIOS * (to - 20));
  }

  private void assertExact(Desk desk, int minutes) throws IOException {
    List<Decision> expected =
        Decision.backtest(folder, Ticks.write(folder.resolve("market.csv"), ticks), OPTIONS)
            .subList(0, minutes - 20);
    List<JsonNode> published = desk.published();
    for (int number = 0; number < PORTFOLIOS; number++) {
      assertThat(Decision.of(published, "p" + number)).isEqualTo(expected);
    }
    assertThat(desk.rejections()).isEmpty();
  }

  /** The files' sizes, less any that go while they are listed. */
  private static Map<Path, Long> sizes(Path root) {
    Map<Path, Long> sizes = new HashMap<>();
    File[] children = root.toFile().listFiles();
    for (File child : children == null ? new File[0] : children) {
      sizes.putAll(
          child.isDirectory() ? sizes(child.toPath()) : Map.of(child.toPath(), child.length()));
    }
    return sizes;
  }

  /**
   * The bytes of the files that come with a checkpoint, once the allocations have left the state.
   */
  private long idleBytes() throws InterruptedException {
    Map<Path, Long> before = Map.of();
    Map<Path, Long> added = Map.of();
    for (int round = 0; round < 4; round++) {
      do {
        Thread.sleep(20);
        added = new HashMap<>(sizes(folder.resolve("state")));
        added.keySet().removeAll(before.keySet());
      } while (added.keySet().stream().noneMatch(file -> file.endsWith("_metadata")));
      before = sizes(folder.resolve("state"));
    }
    long checkpoints = added.keySet().stream().filter(file -> file.endsWith("_metadata")).count();
    return added.values().stream().mapToLong(Long::longValue).sum() / checkpoints;
  }

  @Test
  void eachSubtaskReadsAndIdlePortfoliosWriteNextToNothing() throws Exception {
    try (Broker broker = Broker.start(folder.resolve("broker"), 0, Map.of())) {
      Desk desk = new Desk(broker.bootstrap(), folder).withPartitions(2);
      configure(desk, "interval: 1s, incremental: false");
      long whole;
      try (Desk.Job job = desk.start(2)) {
        send(desk, 0, 140);
        whole = idleBytes();
        MBeanServer beans = ManagementFactory.getPlatformMBeanServer();
        for (int subtask = 0; subtask < 2; subtask++) {
          ObjectName reader =
              new ObjectName(
                  "kafka.consumer:type=consumer-fetch-manager-metrics,client-id=spread-" + subtask);
          assertThat((Double) beans.getAttribute(reader, "records-consumed-total"))
              .isBetween(70.0 * Ticks.PER_MINUTE, 71.0 * Ticks.PER_MINUTE);
        }
      }
      configure(desk, "interval: 1s");
      try (Desk.Job job = desk.start(2)) {
        send(desk, 140, 145);
        assertThat(idleBytes()).isLessThan(whole / 10);
      }
      assertExact(desk, 145);
    }
  }

  @Test
  void incrementalCheckpointsCarryOnThroughKillsAndAChangeOfKind() throws Exception {
    try (Broker broker = Broker.start(folder.resolve("broker"), 0, Map.of())) {
      Desk desk = new Desk(broker.bootstrap(), folder).withPartitions(2);
      // The first two have no time to write all their state, so that the third needs their files.
      List<String> runs = List.of("1s", "1s", "1s", "20ms", "1s, incremental: false", "20ms");
      for (int run = 0; run < runs.size(); run++) {
        configure(desk, "interval: " + runs.get(run));
        try (Child job = Child.live(desk, 1 + run % 3)) {
          job.await("Running");
          send(desk, run == 0 ? 0 : 20 + 5 * run, 25 + 5 * run);
          Thread.sleep(runs.get(run).equals("20ms") ? 7000 : 0);
          assertThat(job.output()).doesNotContain("warning");
          assertThat(job.output().contains("parallelism stays 1"))
              .isEqualTo(run % 3 > 0 && run < 5);
        }
      }
      try (Desk.Job job = desk.start(2)) {
        send(desk, 50, 55);
      }
      assertExact(desk, 55);
    }
  }
}
