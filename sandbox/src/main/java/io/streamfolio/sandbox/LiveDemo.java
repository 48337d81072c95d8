package io.streamfolio.sandbox;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.streamfolio.avro.Tick;
import io.streamfolio.cli.console.Interrupts;
import io.streamfolio.live.config.LiveConfig;
import io.streamfolio.live.run.Launch;
import io.streamfolio.live.run.LiveRun;
import io.streamfolio.live.status.LiveStatus;
import io.streamfolio.live.status.StatusPage;
import io.streamfolio.live.tools.Tail;
import io.streamfolio.live.tools.TickProducer;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.FutureTask;

/** A broker, a made-up market in real time, a live job and a consumer, all in one process. */
final class LiveDemo {
  private static final List<String> SYMBOLS = List.of("ENERGY", "HEALTH", "RETAIL", "TECH");
  private static final int ALLOCATIONS = 16;
  private static final long TICK_MILLIS = 100;

  /** The market has been open for this long when the demo starts, which trains the portfolios. */
  private static final long PAST_MILLIS = 61_000;

  private static final String CONFIG =
      """
      kafka:
        bootstrap: %s
      topics: {ticks: ticks, allocations: allocations, rejected: rejected}
      checkpoints: {dir: state, interval: 500ms}
      lateness: 100ms
      portfolios:
        - name: steady
          instruments: [ENERGY, HEALTH, RETAIL, TECH]
          bar: 1s
          strategy: "o-var:window=60,lambda=0.9"
          training: 60
          rebalance: 1
        - name: trend
          instruments: [ENERGY, HEALTH, RETAIL, TECH]
          bar: 1s
          strategy: "eg:eta=20"
          training: 60
          rebalance: 1
      """;

  private final PrintWriter out;
  private final PrintWriter err;
  private final ObjectMapper json = new ObjectMapper();

  LiveDemo(PrintWriter out, PrintWriter err) {
    this.out = out;
    this.err = err;
  }

  void run() throws Exception {
    err.println("Starting a Kafka broker...");
    try (Interrupts interrupts = new Interrupts();
        TemporaryFolder scratch = new TemporaryFolder();
        Broker broker = Broker.start(scratch.folder(), 0, Map.of())) {
      String text = CONFIG.formatted(broker.bootstrap());
      Path file = Files.writeString(scratch.folder().resolve("live.yaml"), text);
      out.println("$ cat live.yaml\n" + text + "$ ./streamfolio live live.yaml");
      LiveConfig config = LiveConfig.load(file.toString());
      CountDownLatch stop = interrupts.stop();
      CountDownLatch running = new CountDownLatch(1);
      FutureTask<Boolean> job =
          background(
              stop,
              () -> {
                LiveRun.run(
                    config,
                    new Launch(1, null, false),
                    stop,
                    line -> {
                      err.println(line);
                      if (line.startsWith("Running")) {
                        running.countDown();
                      }
                    });
                return true;
              });
      FutureTask<Boolean> market = background(stop, () -> feed(config, running, stop));
      try (StatusPage page = new StatusPage(() -> LiveStatus.of(config), "127.0.0.1", 0)) {
        out.println("The status is at " + page.address());
        new Tail(config, false, false)
            .read(ALLOCATIONS, () -> stop.getCount() == 0, this::show, err::println);
      } finally {
        stop.countDown();
        job.get();
        market.get();
      }
    }
    out.println("Next: docs/live.md runs these parts one by one, on your own prices.");
  }

  /** If one part ends, all do. */
  private static FutureTask<Boolean> background(CountDownLatch stop, Callable<Boolean> part) {
    FutureTask<Boolean> task =
        new FutureTask<>(part) {
          @Override
          protected void done() {
            stop.countDown();
          }
        };
    new Thread(task).start();
    return task;
  }

  private static boolean feed(LiveConfig config, CountDownLatch running, CountDownLatch stop)
      throws IOException, InterruptedException {
    while (!running.await(TICK_MILLIS, MILLISECONDS)) {
      if (stop.getCount() == 0) {
        return false;
      }
    }
    Random random = new Random(2010);
    double[] prices = new double[SYMBOLS.size()];
    Arrays.fill(prices, 100);
    try (TickProducer producer = new TickProducer(config)) {
      long time = System.currentTimeMillis() - PAST_MILLIS;
      while (!stop.await(time - System.currentTimeMillis(), MILLISECONDS)) {
        double common = 4e-4 * random.nextGaussian();
        for (int j = 0; j < prices.length; j++) {
          prices[j] *= 1 + common + 3e-4 * (j + 1) * random.nextGaussian();
          producer.send(new Tick(SYMBOLS.get(j), Instant.ofEpochMilli(time), prices[j], 0L));
        }
        time += TICK_MILLIS;
      }
    }
    return true;
  }

  private void show(String line) {
    JsonNode allocation;
    try {
      allocation = json.readTree(line);
    } catch (JsonProcessingException e) {
      throw new UncheckedIOException(e);
    }
    StringBuilder row = new StringBuilder();
    row.append(
        "%s  %-6s #%-2s"
            .formatted(
                allocation.path("time").asText(),
                allocation.path("portfolio").asText(),
                allocation.path("sequence").asText()));
    for (String symbol : SYMBOLS) {
      double weight = allocation.path("weights").path(symbol).asDouble();
      row.append(String.format(Locale.ROOT, "  %s %5.1f%%", symbol, 100 * weight));
    }
    out.println(row);
  }
}
