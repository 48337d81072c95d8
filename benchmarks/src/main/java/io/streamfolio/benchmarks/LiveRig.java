package io.streamfolio.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.streamfolio.avro.Tick;
import io.streamfolio.live.config.LiveConfig;
import io.streamfolio.live.run.Launch;
import io.streamfolio.live.run.LiveRun;
import io.streamfolio.live.tools.TickProducer;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import javax.management.AttributeNotFoundException;
import javax.management.InstanceNotFoundException;
import javax.management.JMException;
import javax.management.MBeanServer;
import javax.management.ObjectName;
import org.apache.avro.io.Decoder;
import org.apache.avro.io.DecoderFactory;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.utils.Utils;

/** The market, the jobs and the consumer that {@link LiveBenchmark} measures. */
final class LiveRig {
  static final int INSTRUMENTS = 500;
  static final int HELD = 25;
  static final int PARTITIONS = 4;
  static final int CHECKPOINT_MILLIS = 1000;

  private static final int PARALLELISM = 2;
  private static final int AVRO_HEADER = 10;
  private static final Duration PATIENCE = Duration.ofMinutes(2);
  private static final long BACKLOG_START = Instant.parse("2024-01-01T00:00:00Z").toEpochMilli();

  /** In real time, each instrument ticks this often. */
  private static final int TICK_MILLIS = 50;

  private static final List<String> SYMBOLS =
      IntStream.range(0, INSTRUMENTS).mapToObj(LiveRig::symbol).toList();

  /**
   * A job's pace after its first three bars, the size of its last checkpoint, and the ticks that
   * each subtask read.
   */
  record Outcome(double ticksPerSecond, long stateBytes, List<Long> read) {}

  /** What the portfolios are, and whether their checkpoints are incremental. */
  record Desk(int portfolios, String strategy, int barMillis, int training, String incremental) {}

  private record Progress(long millis, double ticks) {}

  private record Received(long millis, ConsumerRecord<byte[], byte[]> record) {}

  private final String bootstrap;
  private final Path folder;
  private final int portfolios;
  private final int barMillis;
  private final Desk desk;
  private final String entries;
  private final Random random = new Random(1);
  private final double[] prices = new double[INSTRUMENTS];
  private int jobs;

  LiveRig(String bootstrap, Path folder, Desk desk) {
    this.desk = desk;
    barMillis = desk.barMillis;
    this.bootstrap = bootstrap;
    this.folder = folder;
    portfolios = desk.portfolios;
    Arrays.fill(prices, 100);
    StringBuilder text = new StringBuilder();
    List<String> symbols = new ArrayList<>(SYMBOLS);
    for (int number = 0; number < portfolios; number++) {
      Collections.shuffle(symbols, random);
      text.append(
          "  - {name: p%d, instruments: %s, bar: %dms, strategy: \"%s\", training: %d, rebalance: 1}\n"
              .formatted(
                  number, symbols.subList(0, HELD), barMillis, desk.strategy, desk.training));
    }
    entries = text.toString();
  }

  /** Each configuration has its own output topic and state. */
  private LiveConfig configure(String topic) throws IOException {
    jobs++;
    String text =
        """
        kafka: {bootstrap: "%s", consumer: {client.id.prefix: ticks}}
        topics: {ticks: %s, allocations: allocations-%d, rejected: rejected}
        checkpoints: {dir: state-%d, interval: %dms, incremental: %s}
        lateness: 0s
        portfolios:
        """
            .formatted(bootstrap, topic, jobs, jobs, CHECKPOINT_MILLIS, desk.incremental);
    return LiveConfig.load(
        Files.writeString(folder.resolve("live.yaml"), text + entries).toString());
  }

  private Tick tick(int instrument, long millis) {
    prices[instrument] *= 1 + 1e-4 * random.nextGaussian();
    return new Tick(SYMBOLS.get(instrument), Instant.ofEpochMilli(millis), prices[instrument], 0L);
  }

  /** Publishes so many bars, and a round of ticks that closes the last. */
  void fill(String topic, int bars, int ticksPerBar) throws IOException, InterruptedException {
    long start = BACKLOG_START - BACKLOG_START % barMillis;
    long count = (long) bars * ticksPerBar + INSTRUMENTS;
    try (TickProducer producer = new TickProducer(configure(topic))) {
      for (long n = 0; n < count; n++) {
        producer.send(tick((int) (n % INSTRUMENTS), start + n * barMillis / ticksPerBar));
      }
    }
  }

  /** Ticks a second of the job that only reads, keys and counts, after its first three bars. */
  double count(String topic, int bars, int ticksPerBar) throws Exception {
    LiveConfig config = configure(topic);
    return CountingJob.ticksPerSecond(
        config, PARALLELISM, 3L * ticksPerBar, (long) bars * ticksPerBar);
  }

  /** Runs the live job until it has committed the last allocation of a backlog. */
  Outcome allocate(String topic, int bars, int ticksPerBar) throws Exception {
    LiveConfig config = configure(topic);
    // Timing from the first allocation would leave out what the job had read ahead by then.
    FutureTask<Progress> start = background(() -> awaitRead(3L * ticksPerBar));
    List<Long> read = new ArrayList<>();
    long end =
        run(
            config,
            () -> {
              consume((long) portfolios * (bars - desk.training), PATIENCE, each -> {});
              long committed = System.currentTimeMillis();
              read.addAll(read());
              return committed;
            });
    double seconds = (end - start.get().millis) / 1e3;
    try (Stream<Path> files = Files.walk(state())) {
      // A stop leaves a spare savepoint beside the last.
      long bytes =
          Collections.max(
              files
                  .filter(
                      file -> Files.isRegularFile(file) && file.toString().contains("savepoint-"))
                  .collect(
                      Collectors.groupingBy(
                          Path::getParent, Collectors.summingLong(file -> file.toFile().length())))
                  .values());
      return new Outcome(((double) bars * ticksPerBar - start.get().ticks) / seconds, bytes, read);
    }
  }

  /** By subtask, from the metrics of the job's Kafka consumers. */
  private static List<Long> read() throws JMException {
    MBeanServer beans = ManagementFactory.getPlatformMBeanServer();
    List<Long> read = new ArrayList<>();
    for (int subtask = 0; subtask < PARALLELISM; subtask++) {
      ObjectName source =
          new ObjectName(
              "kafka.consumer:type=consumer-fetch-manager-metrics,client-id=ticks-" + subtask);
      try {
        read.add(((Double) beans.getAttribute(source, "records-consumed-total")).longValue());
      } catch (InstanceNotFoundException | AttributeNotFoundException notYet) {
        read.add(0L);
      }
    }
    return read;
  }

  private static Progress awaitRead(long ticks) throws JMException, InterruptedException {
    long deadline = System.nanoTime() + PATIENCE.toNanos();
    while (System.nanoTime() < deadline) {
      long read = read().stream().mapToLong(Long::longValue).sum();
      if (read >= ticks) {
        return new Progress(System.currentTimeMillis(), (double) read);
      }
      Thread.sleep(5);
    }
    throw new IllegalStateException("the job did not read " + ticks + " ticks");
  }

  /**
   * Feeds so many bars of the past and then ticks in real time, and measures how long after its
   * bar's end each allocation is read.
   *
   * @param unmeasured each portfolio's allocations before those that count
   * @param marks is run once those have come, and again at the end
   */
  long[] latencies(int pastBars, int unmeasured, int measured, Runnable marks) throws Exception {
    LiveConfig config = configure("real-time");
    LongStream.Builder latencies = LongStream.builder();
    long[] count = {0};
    Consumer<Received> measure =
        each -> {
          if (count[0]++ >= (long) portfolios * unmeasured) {
            latencies.add(each.millis - barEnd(each.record.value()));
          }
          if (count[0] == (long) portfolios * unmeasured
              || count[0] == (long) portfolios * (unmeasured + measured)) {
            marks.run();
          }
        };
    run(
        config,
        () -> {
          CountDownLatch enough = new CountDownLatch(1);
          FutureTask<Boolean> feed = background(() -> feed(config, pastBars, enough));
          try {
            consume(
                (long) portfolios * (unmeasured + measured), PATIENCE.multipliedBy(10), measure);
            return true;
          } finally {
            enough.countDown();
            feed.get();
          }
        });
    return latencies.build().sorted().toArray();
  }

  private long barEnd(byte[] allocation) {
    try {
      // Decoding all of it would keep the consumer from seeing the next ones.
      Decoder fields =
          DecoderFactory.get()
              .binaryDecoder(allocation, AVRO_HEADER, allocation.length - AVRO_HEADER, null);
      fields.skipString();
      return fields.readLong() + barMillis;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The folder of the latest job's checkpoints. */
  Path state() {
    return folder.resolve("state-" + jobs);
  }

  private boolean feed(LiveConfig config, int pastBars, CountDownLatch enough)
      throws IOException, InterruptedException {
    try (TickProducer producer = new TickProducer(config)) {
      long time = System.currentTimeMillis();
      for (long n = -pastBars * (long) INSTRUMENTS; n < 0; n++) {
        producer.send(
            tick(Math.floorMod(n, INSTRUMENTS), time + Math.floorDiv(n, INSTRUMENTS) * barMillis));
      }
      for (int n = 0;
          !enough.await(time - System.currentTimeMillis(), TimeUnit.MILLISECONDS);
          n++) {
        for (int j = 0; j < INSTRUMENTS / TICK_MILLIS; j++) {
          producer.send(tick((n * (INSTRUMENTS / TICK_MILLIS) + j) % INSTRUMENTS, time));
        }
        time++;
      }
    }
    return true;
  }

  /** Does some work once the job is running, and then stops it. */
  private static <T> T run(LiveConfig config, Callable<T> meanwhile) throws Exception {
    CountDownLatch stop = new CountDownLatch(1);
    CountDownLatch running = new CountDownLatch(1);
    Consumer<String> listener =
        line -> {
          if (line.startsWith("Running")) {
            running.countDown();
          }
        };
    FutureTask<Boolean> job =
        background(
            () -> {
              LiveRun.run(config, new Launch(PARALLELISM, null, false), stop, listener);
              return true;
            });
    try {
      if (!running.await(PATIENCE.toSeconds(), TimeUnit.SECONDS)) {
        throw new IllegalStateException("the job did not start");
      }
      return meanwhile.call();
    } finally {
      stop.countDown();
      job.get();
    }
  }

  private static <T> FutureTask<T> background(Callable<T> work) {
    FutureTask<T> task = new FutureTask<>(work);
    new Thread(task).start();
    return task;
  }

  private void consume(long count, Duration patience, Consumer<Received> receiver) {
    String topic = "allocations-" + jobs;
    Map<String, Object> properties =
        Map.of(
            "bootstrap.servers",
            bootstrap,
            "isolation.level",
            "read_committed",
            "auto.offset.reset",
            "earliest");
    long received = 0;
    try (KafkaConsumer<byte[], byte[]> consumer =
        new KafkaConsumer<>(properties, new ByteArrayDeserializer(), new ByteArrayDeserializer())) {
      consumer.assign(
          IntStream.range(0, PARTITIONS).mapToObj(n -> new TopicPartition(topic, n)).toList());
      while (received < count) {
        ConsumerRecords<byte[], byte[]> records = consumer.poll(patience);
        if (records.isEmpty() && records.nextOffsets().isEmpty()) {
          throw new IllegalStateException(
              "only " + received + " of " + count + " allocations came");
        }
        long now = System.currentTimeMillis();
        records.forEach(record -> receiver.accept(new Received(now, record)));
        received += records.count();
      }
    }
  }

  /** A name that hashes to partition j mod 4, so that all partitions move through time together. */
  private static String symbol(int j) {
    return IntStream.iterate(j, n -> n + INSTRUMENTS)
        .mapToObj(n -> "S" + n)
        .filter(
            name ->
                Utils.toPositive(Utils.murmur2(name.getBytes(UTF_8))) % PARTITIONS
                    == j % PARTITIONS)
        .findFirst()
        .orElseThrow();
  }
}
