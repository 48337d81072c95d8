package io.streamfolio.live.tools;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.streamfolio.avro.Tick;
import io.streamfolio.live.config.LiveConfig;
import io.streamfolio.live.config.Topics;
import io.streamfolio.live.wire.Framing;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Properties;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.jspecify.annotations.Nullable;

/** Publishes ticks to a configuration's tick topic, in its format and keyed by symbol. */
public final class TickProducer implements AutoCloseable {
  private final LiveConfig config;
  private final Framing framing;
  private final KafkaProducer<byte[], byte[]> producer;
  private volatile @Nullable Exception failure;

  public TickProducer(LiveConfig config) throws IOException, InterruptedException {
    Topics.require(config.connection, config.ticks);
    this.config = config;
    framing = config.tickFraming();
    Properties properties = config.connection.producer();
    // A short queue keeps the partitions in step, however slow the broker.
    properties.putIfAbsent("buffer.memory", "2097152");
    producer =
        new KafkaProducer<>(properties, new ByteArraySerializer(), new ByteArraySerializer());
  }

  /**
   * Sends in the background.
   *
   * @throws UncheckedIOException if an earlier tick could not be sent
   */
  public void send(Tick tick) {
    requireNoFailure();
    var unused =
        producer.send(
            new ProducerRecord<>(
                config.ticks, tick.getSymbol().getBytes(UTF_8), framing.encode(tick)),
            (sent, problem) -> {
              if (problem != null) {
                failure = problem;
              }
            });
  }

  private void requireNoFailure() {
    Exception problem = failure;
    if (problem != null) {
      throw new UncheckedIOException(
          new IOException(
              "Kafka did not take every tick: " + config.connection.redact(Topics.cause(problem))));
    }
  }

  /** Waits until the broker has every tick. */
  @Override
  public void close() {
    producer.close();
    requireNoFailure();
  }
}
