package io.streamfolio.sandbox;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.streamfolio.avro.Tick;
import io.streamfolio.live.config.LiveConfig;
import io.streamfolio.live.run.Launch;
import io.streamfolio.live.run.LiveRun;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;

/** One user of a broker: a folder, three topics of its own, and a configuration. */
final class Desk {
  private static final AtomicInteger COUNT = new AtomicInteger();

  final Path folder;
  final Path file;
  final String bootstrap;
  final String ticks;
  final String allocations;
  final String rejected;

  private final int number;

  Desk(String bootstrap, Path folder) {
    this(bootstrap, folder, COUNT.incrementAndGet());
  }

  private Desk(String bootstrap, Path folder, int number) {
    this.number = number;
    this.bootstrap = bootstrap;
    this.folder = folder;
    file = folder.resolve("live.yaml");
    ticks = "ticks-" + number;
    allocations = "allocations-" + number;
    rejected = "rejected-" + number;
  }

  /** Another user of the same topics. */
  Desk beside(String name) throws IOException {
    return new Desk(bootstrap, Files.createDirectory(folder.resolve(name)), number);
  }

  Admin admin() {
    return Admin.create(Map.of("bootstrap.servers", bootstrap));
  }

  /** Every file of its state, with a hash of the content. */
  Map<Path, Integer> state() throws IOException {
    Map<Path, Integer> files = new TreeMap<>();
    try (Stream<Path> all = Files.walk(folder.resolve("state"))) {
      for (Path each : all.toList()) {
        files.put(each, Files.isDirectory(each) ? 0 : Arrays.hashCode(Files.readAllBytes(each)));
      }
    }
    return files;
  }

  /** The folders of its checkpoints and savepoints, newest first. */
  List<Path> snapshots() throws IOException {
    return state().keySet().stream()
        .filter(each -> each.endsWith("_metadata"))
        .sorted(Comparator.comparingLong(each -> -each.toFile().lastModified()))
        .map(Path::getParent)
        .toList();
  }

  static void copy(Path from, Path to) throws IOException {
    try (Stream<Path> all = Files.walk(from)) {
      for (Path each : all.toList()) {
        Files.copy(each, to.resolve(from.relativize(each)));
      }
    }
  }

  Desk withPartitions(int partitions) throws Exception {
    try (Admin admin = Admin.create(Map.of("bootstrap.servers", bootstrap))) {
      admin
          .createTopics(
              List.of(
                  new NewTopic(ticks, partitions, (short) 1),
                  new NewTopic(allocations, 2, (short) 1)))
          .all()
          .get();
    }
    return this;
  }

  void configure(String rest) throws IOException {
    configure("interval: 200ms", rest);
  }

  void configure(String checkpoints, String rest) throws IOException {
    Files.writeString(
        file,
        """
        topics: {ticks: %s, allocations: %s, rejected: %s}
        checkpoints: {dir: state, %s}
        kafka:
          bootstrap: %s
        """
                .formatted(ticks, allocations, rejected, checkpoints, bootstrap)
            + rest);
  }

  KafkaProducer<byte[], byte[]> producer(Map<String, Object> more) {
    Map<String, Object> properties = new HashMap<>(more);
    properties.put("bootstrap.servers", bootstrap);
    return new KafkaProducer<>(properties, new ByteArraySerializer(), new ByteArraySerializer());
  }

  ProducerRecord<byte[], byte[]> record(int partition, Tick tick) throws IOException {
    return new ProducerRecord<>(ticks, partition, null, tick.toByteBuffer().array());
  }

  ProducerRecord<byte[], byte[]> record(int partition, String text) {
    return new ProducerRecord<>(ticks, partition, null, text.getBytes(UTF_8));
  }

  /** Sends each tick to any of the first partitions. */
  void scatter(List<Tick> all, int partitions) throws IOException {
    Random random = new Random(3);
    try (KafkaProducer<byte[], byte[]> producer =
        producer(Map.of("max.in.flight.requests.per.connection", 1))) {
      for (Tick tick : all) {
        var unused = producer.send(record(random.nextInt(partitions), tick));
      }
    }
  }

  /** Waits for so many lines of {@code tail}. */
  List<JsonNode> tail(long count, String... more) throws IOException {
    List<Object> command = new ArrayList<>(List.of("tail", file, "--count", count));
    command.addAll(List.of(more));
    ObjectMapper json = new ObjectMapper();
    List<JsonNode> lines = new ArrayList<>();
    for (String line : Cli.succeed(command.toArray()).out().lines().toList()) {
      lines.add(json.readTree(line));
    }
    return lines;
  }

  /** Every allocation, once the job has stopped. */
  List<JsonNode> published() throws IOException {
    return tail(committed(allocations));
  }

  List<JsonNode> rejections() throws IOException {
    return tail(committed(rejected), "--rejected");
  }

  private long committed(String topic) {
    Map<String, Object> properties =
        Map.of(
            "bootstrap.servers",
            bootstrap,
            "isolation.level",
            "read_committed",
            "fetch.max.wait.ms",
            20);
    try (var consumer =
            new KafkaConsumer<>(
                properties, new ByteArrayDeserializer(), new ByteArrayDeserializer());
        Admin admin = Admin.create(Map.of("bootstrap.servers", bootstrap))) {
      List<TopicPartition> partitions =
          consumer.partitionsFor(topic).stream()
              .map(p -> new TopicPartition(topic, p.partition()))
              .toList();
      consumer.assign(partitions);
      consumer.seekToBeginning(partitions);
      long count = 0;
      for (TopicPartition partition : partitions) {
        // The true end, so that a transaction left open holds the test up and does not hide.
        long end =
            admin
                .listOffsets(Map.of(partition, OffsetSpec.latest()))
                .partitionResult(partition)
                .toCompletionStage()
                .toCompletableFuture()
                .join()
                .offset();
        while (consumer.position(partition) < end) {
          count += consumer.poll(Duration.ofMillis(50)).count();
        }
      }
      return count;
    }
  }

  Job start(int parallelism) throws Exception {
    return start(new Launch(parallelism, null, false));
  }

  Job start(Launch launch) throws Exception {
    Job job = submit(launch);
    job.await("Running");
    return job;
  }

  /** Without waiting for it to run. */
  Job submit(Launch launch) {
    return new Job(LiveConfig.load(file.toString()), launch);
  }

  /** A job in this process. Closing it is a Ctrl-C. */
  static final class Job implements AutoCloseable {
    final List<String> said = new CopyOnWriteArrayList<>();
    private final CountDownLatch stop = new CountDownLatch(1);
    private final FutureTask<Boolean> task;

    Job(LiveConfig config, Launch launch) {
      task =
          new FutureTask<>(
              () -> {
                LiveRun.run(config, launch, stop, said::add);
                return true;
              });
      new Thread(task).start();
    }

    boolean hasEnded() {
      return task.isDone();
    }

    void await(String text) throws Exception {
      while (said.stream().noneMatch(line -> line.contains(text))) {
        if (task.isDone()) {
          task.get();
        }
        Thread.sleep(20);
      }
    }

    @Override
    public void close() throws Exception {
      stop.countDown();
      task.get();
    }
  }
}
