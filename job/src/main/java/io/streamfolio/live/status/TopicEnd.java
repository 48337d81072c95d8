package io.streamfolio.live.status;

import io.streamfolio.live.config.Connection;
import io.streamfolio.live.config.Topics;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;

/** Reads the last few committed messages in each partition of a topic. */
public final class TopicEnd {
  private static final Duration PATIENCE = Duration.ofSeconds(5);

  private TopicEnd() {}

  /**
   * Gives them by the time at which they were sent.
   *
   * @param offsets so many from the end of each partition, of which some may be markers of
   *     transactions
   * @throws IOException if the broker does not answer
   */
  public static List<ConsumerRecord<byte[], byte[]>> read(
      Connection connection, String topic, int offsets) throws IOException {
    KafkaConsumer<byte[], byte[]> consumer = null;
    try {
      consumer =
          connection.newConsumer(
              Map.of("fetch.max.wait.ms", "10", "allow.auto.create.topics", "false"));
      List<ConsumerRecord<byte[], byte[]>> records = read(consumer, topic, offsets);
      records.sort(Comparator.comparingLong(ConsumerRecord::timestamp));
      return records;
    } catch (KafkaException e) {
      // Without the cause, whose words may hold a secret.
      throw new IOException(
          "cannot read '%s' at %s (%s)"
              .formatted(topic, connection.bootstrap(), connection.redact(Topics.cause(e))));
    } finally {
      if (consumer != null) {
        consumer.close(CloseOptions.timeout(Duration.ZERO));
      }
    }
  }

  private static List<ConsumerRecord<byte[], byte[]>> read(
      KafkaConsumer<byte[], byte[]> consumer, String topic, int offsets) {
    List<TopicPartition> partitions =
        consumer.partitionsFor(topic, PATIENCE).stream()
            .map(each -> new TopicPartition(topic, each.partition()))
            .toList();
    List<ConsumerRecord<byte[], byte[]>> records = new ArrayList<>();
    Map<TopicPartition, Long> firsts = consumer.beginningOffsets(partitions, PATIENCE);
    Map<TopicPartition, Long> ends = consumer.endOffsets(partitions, PATIENCE);
    consumer.assign(partitions);
    ends.forEach(
        (partition, end) ->
            consumer.seek(partition, Math.max(firsts.getOrDefault(partition, 0L), end - offsets)));
    long deadline = System.nanoTime() + PATIENCE.toNanos();
    while (ends.entrySet().stream()
            .anyMatch(end -> consumer.position(end.getKey(), PATIENCE) < end.getValue())
        && System.nanoTime() - deadline < 0) {
      consumer.poll(Duration.ofMillis(20)).forEach(records::add);
    }
    return records;
  }
}
