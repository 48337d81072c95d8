package io.streamfolio.live.events;

import static java.util.Objects.requireNonNull;

import io.streamfolio.live.config.Connection;
import io.streamfolio.live.config.Topics;
import io.streamfolio.live.wire.Message;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.InterruptException;
import org.jspecify.annotations.Nullable;

/**
 * Reads the events topic up to its present end, on demand. A source of Flink's could not say that
 * it has, and so could not keep ticks from overtaking the events that were sent before them.
 */
public final class EventReader implements AutoCloseable {

  /** Where the messages go. */
  public interface Output {

    /** Takes a message, and its whole value. */
    void accept(Message message, byte[] whole);

    /** Any events from one offset up to another were deleted before they were read. */
    void expired(int partition, long from, long to);
  }

  private static final Duration TIMEOUT = Duration.ofSeconds(5);
  private static final Duration POLL = Duration.ofMillis(5);

  private final Connection connection;
  private final String topic;
  private final EventLog log;
  private @Nullable KafkaConsumer<byte[], byte[]> consumer;

  public EventReader(Connection connection, String topic, EventLog log) {
    this.connection = connection;
    this.topic = topic;
    this.log = log;
    if (!topic.equals(log.topic)) {
      log.topic = topic;
      log.offsets.clear();
    }
  }

  /**
   * Gives everything that was in the topic when this was called.
   *
   * @throws IOException if the broker does not answer; what was given is not given again
   */
  public void catchUp(Output output) throws IOException {
    try {
      if (consumer == null) {
        // A fetch that waits for more would hold up the next question on its connection.
        consumer =
            connection.newConsumer(
                Map.of(
                    "fetch.max.wait.ms",
                    "1",
                    "fetch.min.bytes",
                    "1",
                    "metadata.max.age.ms",
                    "1000"));
      }
      List<TopicPartition> partitions =
          consumer.partitionsFor(topic, TIMEOUT).stream()
              .map(each -> new TopicPartition(topic, each.partition()))
              .toList();
      if (partitions.isEmpty()) {
        throw new IOException("the topic does not exist");
      }
      Map<TopicPartition, Long> ends = consumer.endOffsets(partitions, TIMEOUT);
      for (TopicPartition partition : partitions) {
        long end = requireNonNull(ends.get(partition));
        if (log.offsets.getOrDefault(partition.partition(), -1L) != end) {
          read(consumer, partition, end, output);
        }
      }
    } catch (InterruptException e) {
      throw e;
    } catch (KafkaException e) {
      close();
      throw new IOException(connection.redact(Topics.cause(e)));
    }
  }

  private void read(
      KafkaConsumer<byte[], byte[]> from, TopicPartition partition, long end, Output output)
      throws IOException {
    int number = partition.partition();
    long first = requireNonNull(from.beginningOffsets(List.of(partition), TIMEOUT).get(partition));
    long next = log.offsets.getOrDefault(number, first);
    if (next < first) {
      output.expired(number, next, first);
    }
    // Beyond the end, the topic is a new one. What it repeats is applied once.
    next = next < first || next > end ? first : next;
    log.offsets.put(number, next);
    from.assign(List.of(partition));
    from.seek(partition, next);
    long progress = System.nanoTime();
    while (next < end) {
      for (ConsumerRecord<byte[], byte[]> record : from.poll(POLL)) {
        if (record.offset() < end) {
          output.accept(Message.of(record), record.value() == null ? new byte[0] : record.value());
          log.offsets.put(number, record.offset() + 1);
        }
      }
      long position = Math.min(end, from.position(partition, TIMEOUT));
      progress = position > next ? System.nanoTime() : progress;
      next = position;
      log.offsets.put(number, next);
      if (System.nanoTime() - progress > TIMEOUT.toNanos()) {
        throw new IOException("the broker does not answer");
      }
    }
    from.unsubscribe();
  }

  @Override
  public void close() {
    if (consumer != null) {
      consumer.close(CloseOptions.timeout(Duration.ZERO));
      consumer = null;
    }
  }
}
