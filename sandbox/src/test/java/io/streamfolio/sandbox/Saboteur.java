package io.streamfolio.sandbox;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.locks.LockSupport;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.ConsumerInterceptor;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.ProducerInterceptor;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;

/**
 * Breaks a job from inside its Kafka clients, when a file tells it to. It is one class, so that it
 * can be sent to a cluster.
 */
public final class Saboteur
    implements ProducerInterceptor<byte[], byte[]>, ConsumerInterceptor<byte[], byte[]> {
  /** The source's task fails. */
  static final String READING = "reading";

  /** The job fails after a checkpoint, with that checkpoint's transaction under way. */
  static final String SENDING = "sending";

  /** At the same point the broker ends the transaction, as after its timeout. */
  static final String FENCING = "fencing";

  /** At the same point the process dies. */
  static final String HALTING = "halting";

  private Map<String, ?> settings = Map.of();

  /** For the 'consumer' and 'producer' of a configuration. */
  static String properties(Path folder) {
    return "interceptor.classes: %s, saboteur.folder: '%s'"
        .formatted(Saboteur.class.getName(), folder);
  }

  /** Returns the file, which goes when the fault strikes. */
  static Path arm(Path folder, String fault) throws IOException {
    return Files.createFile(folder.resolve(fault));
  }

  private boolean strikes(String fault) {
    return new File(String.valueOf(settings.get("saboteur.folder")), fault).delete();
  }

  @Override
  public void configure(Map<String, ?> settings) {
    this.settings = settings;
  }

  /** Kafka swallows an interceptor's exceptions, but not its errors. */
  @Override
  public ProducerRecord<byte[], byte[]> onSend(ProducerRecord<byte[], byte[]> record) {
    // At any message of a transaction, and not always the first.
    if (ThreadLocalRandom.current().nextInt(3) > 0) {
      return record;
    }
    if (strikes(SENDING)) {
      LockSupport.parkNanos(20_000_000);
      throw new AssertionError("sabotage");
    } else if (strikes(HALTING)) {
      LockSupport.parkNanos(200_000_000);
      Runtime.getRuntime().halt(9);
    } else if (strikes(FENCING)) {
      Map<String, Object> broker = Map.of("bootstrap.servers", settings.get("bootstrap.servers"));
      try (Admin admin = Admin.create(broker)) {
        List<String> id = List.of(String.valueOf(settings.get("transactional.id")));
        admin.fenceProducers(id).all().toCompletionStage().toCompletableFuture().join();
      }
    }
    return record;
  }

  @Override
  public ConsumerRecords<byte[], byte[]> onConsume(ConsumerRecords<byte[], byte[]> records) {
    if (Thread.currentThread().getName().contains("Fetcher") && strikes(READING)) {
      throw new AssertionError("sabotage");
    }
    return records;
  }

  @Override
  public void onCommit(Map<TopicPartition, OffsetAndMetadata> offsets) {}

  @Override
  public void close() {}
}
