package io.streamfolio.live.tools;

import io.streamfolio.live.config.LiveConfig;
import io.streamfolio.live.config.Topics;
import io.streamfolio.live.wire.Results;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;

/**
 * Reads a job's committed output as lines of JSON, whichever format it is in.
 *
 * @param rejected whether to read the rejected topic, and not the allocations
 * @param onlyNew whether to start at the topic's end, and not its beginning
 */
public record Tail(LiveConfig config, boolean rejected, boolean onlyNew) {
  /** Waits for {@code count} messages, or until told to stop. */
  public void read(
      long count, BooleanSupplier stopped, Consumer<String> lines, Consumer<String> warnings)
      throws IOException, InterruptedException {
    String topic = rejected ? config.rejected : config.allocations;
    Topics.require(config.connection, topic);
    KafkaConsumer<byte[], byte[]> consumer = config.connection.newConsumer(Map.of());
    try {
      List<TopicPartition> partitions =
          consumer.partitionsFor(topic).stream()
              .map(partition -> new TopicPartition(topic, partition.partition()))
              .toList();
      consumer.assign(partitions);
      if (onlyNew) {
        consumer.seekToEnd(partitions);
      }
      long left = count;
      while (left > 0 && !stopped.getAsBoolean()) {
        for (ConsumerRecord<byte[], byte[]> record : consumer.poll(Duration.ofMillis(200))) {
          try {
            lines.accept(Results.json(record.value(), rejected));
            left--;
          } catch (IOException e) {
            warnings.accept(
                "warning: %s, partition %d, offset %d was not written by this release of Streamfolio"
                    .formatted(topic, record.partition(), record.offset()));
          }
          if (left == 0) {
            break;
          }
        }
      }
    } finally {
      consumer.close(CloseOptions.timeout(Duration.ZERO));
    }
  }
}
