package io.streamfolio.live.tools;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.SECONDS;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.streamfolio.BadInputException;
import io.streamfolio.live.config.LiveConfig;
import io.streamfolio.live.config.Topics;
import io.streamfolio.live.status.TopicEnd;
import io.streamfolio.live.store.Bulletins;
import io.streamfolio.live.wire.BadTickException;
import io.streamfolio.live.wire.Message;
import io.streamfolio.live.wire.Registry;
import io.streamfolio.live.wire.TickDecoder;
import io.streamfolio.yaml.Section;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeoutException;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.jspecify.annotations.Nullable;

/** Sends a desk's events to a job's events topic, as JSON. */
public final class EventSender {
  /** So many ticks from the end of each partition show how far the market is. */
  private static final int TICKS = 50;

  private static final long PATIENCE_SECONDS = 30;

  private final LiveConfig config;
  private final String topic;

  public EventSender(LiveConfig config) throws IOException, InterruptedException {
    if (config.events == null) {
      throw new BadInputException(
          "this goes through the events topic; add 'events' under 'topics', and restart the job");
    }
    this.config = config;
    topic = config.events;
    Topics.require(config.connection, topic);
  }

  /**
   * Gives an event its time, or else a place after the newest tick, which a job that is behind has
   * yet to reach.
   */
  public ObjectNode timed(ObjectNode event, @Nullable String time) throws IOException {
    if (time != null) {
      return event.put("time", time);
    }
    TickDecoder decoder = new TickDecoder(config.dialect, this::lookUp);

    Map<Integer, List<Instant>> times = new HashMap<>();
    for (ConsumerRecord<byte[], byte[]> record :
        TopicEnd.read(config.connection, config.ticks, TICKS)) {
      try {
        Instant own = decoder.decode(Message.of(record)).getTime();
        if (own.toEpochMilli() <= record.timestamp() + config.time.maxAhead()) {
          times.computeIfAbsent(record.partition(), unused -> new ArrayList<>()).add(own);
        }
      } catch (BadTickException e) {
        // The job rejects it too.
      }
    }
    times.values().stream()
        .map(this::newest)
        .max(Comparator.naturalOrder())
        .ifPresent(newest -> event.put("after", newest.toString()));
    return event;
  }

  /** A lone tick far ahead of the others has a wrong date. */
  private Instant newest(List<Instant> times) {
    times.sort(Comparator.reverseOrder());
    return times.get(
        times.size() > 1
                && Duration.between(times.get(1), times.get(0)).toMillis() > config.time.maxGap()
            ? 1
            : 0);
  }

  private Optional<Registry.Entry> lookUp(int id) {
    try {
      return config.registry == null ? Optional.empty() : config.registry.find(id);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Waits until the broker has it. One key keeps all events in the order of sending. */
  public void send(ObjectNode event) throws IOException, InterruptedException {
    Properties properties = config.connection.producer();
    properties.putAll(
        Map.of(
            "compression.type",
            "gzip",
            "max.request.size",
            Section.MOST_BYTES,
            "buffer.memory",
            2L * Section.MOST_BYTES));
    KafkaProducer<byte[], byte[]> producer =
        new KafkaProducer<>(properties, new ByteArraySerializer(), new ByteArraySerializer());
    try {
      producer
          .send(
              new ProducerRecord<>(
                  topic, "desk".getBytes(UTF_8), Bulletins.JSON.writeValueAsBytes(event)))
          .get(PATIENCE_SECONDS, SECONDS);
    } catch (ExecutionException | TimeoutException e) {
      throw new IOException(
          "Kafka did not confirm the event: " + config.connection.redact(Topics.cause(e)));
    } finally {
      producer.close(Duration.ZERO);
    }
  }
}
