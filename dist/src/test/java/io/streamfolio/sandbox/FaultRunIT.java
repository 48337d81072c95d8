package io.streamfolio.sandbox;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.streamfolio.avro.Tick;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.FutureTask;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.junit.jupiter.api.Assertions;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.CleanupMode;
import org.junit.jupiter.api.io.TempDir;

/**
 * Faults at random moments while ticks arrive: half of them to a job in a process of its own, and
 * half to the same job carried on to a cluster. {@code sandbox/fault-run} runs the long form.
 */
@Tag("long")
class FaultRunIT {
  private static final int FAULTS = Integer.getInteger("faults", 24);
  private static final long SEED = Long.getLong("faults.seed", 1);
  private static final Duration PATIENCE = Duration.ofMinutes(4);
  private static final Map<String, String> STRATEGIES =
      Map.of("a", "o-var:window=20", "b", "r-ewrls:rank=2", "c", "eg");
  private static final List<String> INJECTED =
      List.of(Saboteur.READING, Saboteur.SENDING, Saboteur.FENCING);
  private static final String KILL_BROKER = "SIGKILL of the broker";

  @TempDir(cleanup = CleanupMode.ON_SUCCESS)
  Path folder;

  private final Random random = new Random(SEED);
  private final Map<String, Integer> struck = new TreeMap<>();
  private final List<Tick> ticks = Ticks.walk(5000 + 100 * FAULTS);
  private volatile boolean over;
  private Desk desk;
  private Child broker;
  private Child job;

  private interface Kill {
    void run() throws Exception;
  }

  @Test
  void nothingIsLostOrRepeated() throws Exception {
    broker = Child.broker(folder, 0);
    try (LocalCluster cluster = new LocalCluster(folder.resolve("flink"), 0, profile())) {
      desk = new Desk("127.0.0.1:" + broker.port(), folder).withPartitions(3);
      configure(true);
      FutureTask<Integer> feed = new FutureTask<>(this::feed);
      new Thread(feed).start();

      job = Child.live(desk, 2);
      job.await("Running");
      inflict(FAULTS / 2, "SIGKILL of the job", this::killJob);
      job.close();
      configure(SEED % 2 == 1);
      cluster.startSession();
      cluster.awaitReady();
      Cli.succeed(
          "live",
          desk.file,
          "--cluster",
          cluster.address(),
          "--parallelism",
          3,
          "--jar",
          saboteurJar(),
          "--detach");
      inflict(
          FAULTS - FAULTS / 2,
          "SIGKILL of a TaskManager",
          () -> {
            cluster.killTaskManager();
            cluster.addTaskManager();
            cluster.awaitReady();
          });

      over = true;
      int minutes = feed.get();
      // The last bar stays open.
      int due = minutes - 21;
      Assertions.assertTimeoutPreemptively(PATIENCE, () -> desk.tail(3L * due));
      Cli.succeed("live", desk.file, "--cluster", cluster.address(), "--stop");
      assertExact(minutes, due);
    } finally {
      over = true;
      broker.close();
      if (job != null) {
        job.close();
      }
    }
  }

  private Map<String, String> profile() {
    Map<String, String> profile = Jobs.profile();
    profile.put("state.changelog.storage", "filesystem");
    profile.put("state.changelog.dstl.dfs.base-path", folder.resolve("changes").toUri().toString());
    profile.put("state.changelog.dstl.dfs.upload.timeout", "1min");
    return profile;
  }

  private void configure(boolean incremental) throws IOException {
    String sabotage = Saboteur.properties(folder);
    // Silence must close no bar, as the feed stalls whenever the broker does.
    StringBuilder text =
        new StringBuilder(
            "  consumer: {%1$s}\n  producer: {%1$s}\nidle-after: 1d\nportfolios:\n"
                .formatted(sabotage));
    STRATEGIES.forEach(
        (name, strategy) ->
            text.append(
                "  - {name: %s, instruments: [AAA, BBB, ETF], bar: 1m, strategy: \"%s\", training: 20, rebalance: 1}\n"
                    .formatted(name, strategy)));
    desk.configure("interval: 200ms, incremental: " + incremental, text.toString());
  }

  /** Sends ten bars a second, each after a junk message, and returns how many. */
  private int feed() throws Exception {
    int minutes = 0;
    Map<String, Object> patient =
        Map.of("delivery.timeout.ms", Integer.MAX_VALUE, "max.block.ms", Integer.MAX_VALUE);
    try (KafkaProducer<byte[], byte[]> producer = desk.producer(patient)) {
      for (; !over; minutes++) {
        var unused = producer.send(desk.record(minutes % 3, "junk " + minutes));
        for (int n = minutes * Ticks.PER_MINUTE; n < (minutes + 1) * Ticks.PER_MINUTE; n++) {
          var unusedToo = producer.send(desk.record(n % 3, ticks.get(n)));
        }
        Thread.sleep(100);
      }
    }
    return minutes;
  }

  /** A tenth of the faults are kills, and a quarter of those the broker's. */
  private void inflict(int count, String victim, Kill kill) throws Exception {
    List<String> faults = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      boolean killing = i < Math.max(3, (count + 9) / 10);
      faults.add(!killing ? INJECTED.get(i % INJECTED.size()) : i % 4 == 1 ? KILL_BROKER : victim);
    }
    Collections.shuffle(faults, random);
    for (String fault : faults) {
      Thread.sleep(random.nextInt(INJECTED.contains(fault) ? 800 : 4000));
      if (fault.equals(KILL_BROKER)) {
        int port = broker.port();
        broker.close();
        broker = Child.broker(folder, port);
      } else if (fault.equals(victim)) {
        kill.run();
      } else {
        Path armed = Saboteur.arm(folder, fault);
        Assertions.assertTimeoutPreemptively(
            PATIENCE,
            () -> Jobs.await(() -> !Files.exists(armed)),
            "the job has stalled, after " + struck);
      }
      struck.merge(fault, 1, Integer::sum);
      if (struck.values().stream().mapToInt(Integer::intValue).sum() % 100 == 0) {
        System.out.println(struck);
      }
    }
  }

  /** At times it also cuts the newest checkpoint short, as a power cut would. */
  private void killJob() throws Exception {
    assertThat(job.isAlive()).as(job.output()).isTrue();
    job.close();
    List<Path> checkpoints = desk.snapshots();
    if (random.nextInt(3) == 0 && checkpoints.size() > 2) {
      Files.write(checkpoints.get(0).resolve("_metadata"), new byte[0]);
    }
    configure(random.nextBoolean());
    job = Child.live(desk, 1 + random.nextInt(3));
  }

  private Path saboteurJar() throws IOException {
    Path jar = folder.resolve("saboteur.jar");
    try (ZipOutputStream out = new ZipOutputStream(Files.newOutputStream(jar));
        InputStream code = Saboteur.class.getResourceAsStream("Saboteur.class")) {
      out.putNextEntry(new ZipEntry(Saboteur.class.getName().replace('.', '/') + ".class"));
      code.transferTo(out);
    }
    return jar;
  }

  private void assertExact(int minutes, int due) throws IOException {
    List<JsonNode> published = desk.published();
    Path market =
        Ticks.write(folder.resolve("market.csv"), ticks.subList(0, minutes * Ticks.PER_MINUTE));
    for (Map.Entry<String, String> each : STRATEGIES.entrySet()) {
      String options = "--bar 1m --training 20 --rebalance 1 --strategy " + each.getValue();
      assertThat(Decision.of(published, each.getKey()))
          .isEqualTo(Decision.backtest(folder, market, options).subList(0, due));
    }
    assertThat(desk.rejections().stream().map(each -> each.path("payload").asText()).toList())
        .doesNotContain("")
        .doesNotHaveDuplicates()
        .hasSize(minutes);
    System.out.printf(
        "Seed %d: %s. All %d allocations are the backtest's, and each of %d rejections came"
            + " once.%n",
        SEED, struck, published.size(), minutes);
  }
}
