package io.streamfolio.live.publish;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.SECONDS;

import io.streamfolio.live.config.Topics;
import java.time.Duration;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.function.Consumer;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;

/** Reads back the topics that a job writes, with the credentials that it writes them with. */
final class OutputTopics implements AutoCloseable {
  private static final long PATIENCE_SECONDS = 10;

  /** Offsets, of which {@code to} is the first left out. */
  record Range(long from, long to) {}

  private final Destination destination;
  private final Admin admin;
  private final Map<String, TopicDescription> descriptions = new HashMap<>();
  private final Map<IsolationLevel, KafkaConsumer<byte[], byte[]>> readers =
      new EnumMap<>(IsolationLevel.class);
  private final Consumer<String> stalled;

  /** Takes what to tell why reading does not get on. */
  OutputTopics(Destination destination, Consumer<String> stalled) {
    this.destination = destination;
    this.stalled = stalled;
    admin = Admin.create(destination.connection().outputAdmin());
  }

  /** Of every partition that the topics now have. */
  Map<TopicPartition, Long> offsets(OffsetSpec which)
      throws InterruptedException, ExecutionException {
    Map<TopicPartition, OffsetSpec> question = new HashMap<>();
    for (String topic : List.of(destination.allocations(), destination.rejected())) {
      TopicDescription description = Topics.describe(admin, topic);
      TopicDescription former = descriptions.put(topic, description);
      if (former != null && !former.topicId().equals(description.topicId())) {
        throw new KafkaException("the topic '" + topic + "' was created anew");
      }
      description
          .partitions()
          .forEach(each -> question.put(new TopicPartition(topic, each.partition()), which));
    }
    Map<TopicPartition, Long> offsets = new HashMap<>();
    admin.listOffsets(question).all().get().forEach((p, found) -> offsets.put(p, found.offset()));
    return offsets;
  }

  OutboxState.Place place(TopicPartition partition) {
    return new OutboxState.Place(
        requireNonNull(descriptions.get(partition.topic())).topicId().toString(),
        partition.partition());
  }

  void readCommitted(
      Map<TopicPartition, Range> ranges, Consumer<ConsumerRecord<byte[], byte[]>> records) {
    read(IsolationLevel.READ_COMMITTED, ranges, records);
  }

  /** With what is aborted or undecided, and so without waiting for anyone. */
  void readAll(
      Map<TopicPartition, Range> ranges, Consumer<ConsumerRecord<byte[], byte[]>> records) {
    read(IsolationLevel.READ_UNCOMMITTED, ranges, records);
  }

  private void read(
      IsolationLevel level,
      Map<TopicPartition, Range> ranges,
      Consumer<ConsumerRecord<byte[], byte[]>> records) {
    Map<TopicPartition, Range> left = new HashMap<>(ranges);
    left.values().removeIf(range -> range.from >= range.to);
    if (left.isEmpty()) {
      return;
    }
    KafkaConsumer<byte[], byte[]> reader =
        readers.computeIfAbsent(level, destination.connection()::newOutputReader);
    reader.assign(left.keySet());
    left.forEach((partition, range) -> reader.seek(partition, range.from));
    long movedAt = System.nanoTime();
    while (!left.isEmpty()) {
      ConsumerRecords<byte[], byte[]> polled = reader.poll(Duration.ofMillis(20));
      for (TopicPartition partition : List.copyOf(left.keySet())) {
        long to = requireNonNull(left.get(partition)).to;
        polled.records(partition).stream().filter(each -> each.offset() < to).forEach(records);
        if (reader.position(partition) >= to) {
          left.remove(partition);
          reader.assign(left.keySet());
        }
      }
      if (!polled.isEmpty()) {
        movedAt = System.nanoTime();
      } else if (System.nanoTime() - movedAt > SECONDS.toNanos(PATIENCE_SECONDS)) {
        stalled.accept(
            "another producer's open transaction, or an outage, holds up the reading of "
                + left.keySet());
      }
    }
  }

  @Override
  public void close() {
    try {
      readers.values().forEach(reader -> reader.close(CloseOptions.timeout(Duration.ZERO)));
    } finally {
      admin.close(Duration.ZERO);
    }
  }
}
