package io.streamfolio.live.config;

import static java.util.Objects.requireNonNull;

import io.streamfolio.BadInputException;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;

/** Finds out within seconds what Kafka's clients would go on retrying in silence. */
public final class Topics {
  private static final int TIMEOUT_MILLIS = 10_000;
  private static final int CREATION_ATTEMPTS = 30;

  private Topics() {}

  /**
   * Checks that the broker answers and has the topics, or creates them on demand.
   *
   * @throws IOException if it does not answer
   */
  public static void require(Connection connection, String... topics)
      throws IOException, InterruptedException {
    connection.requireVariables();
    Properties properties = connection.admin();
    properties.put("request.timeout.ms", TIMEOUT_MILLIS);
    properties.put("default.api.timeout.ms", TIMEOUT_MILLIS);
    try (Admin admin = Admin.create(properties)) {
      for (String topic : topics) {
        require(connection, admin, topic);
      }
    } catch (ExecutionException | KafkaException e) {
      // Without the cause, whose words may hold a secret.
      if (e instanceof TimeoutException || e.getCause() instanceof TimeoutException) {
        throw new IOException(
            "no Kafka broker answers at %s; check kafka.bootstrap and the security properties, or start one with ./streamfolio sandbox"
                .formatted(connection.bootstrap()));
      }
      throw new BadInputException(
          "cannot use Kafka at %s: %s; check the 'kafka' section"
              .formatted(connection.bootstrap(), connection.redact(cause(e))));
    }
  }

  private static void require(Connection connection, Admin admin, String topic)
      throws ExecutionException, InterruptedException {
    if (exists(admin, topic)) {
      return;
    }
    try (KafkaConsumer<byte[], byte[]> consumer = connection.newConsumer(Map.of())) {
      // A consumer's question, unlike an administrator's, makes a willing broker create the topic.
      consumer.partitionsFor(topic, Duration.ofMillis(TIMEOUT_MILLIS));
    }
    for (int attempt = 0; attempt < CREATION_ATTEMPTS; attempt++) {
      if (exists(admin, topic)) {
        return;
      }
      Thread.sleep(100);
    }
    throw new BadInputException(
        "the topic '%s' does not exist at %s; create it, or correct the 'topics' section"
            .formatted(topic, connection.bootstrap()));
  }

  private static boolean exists(Admin admin, String topic)
      throws ExecutionException, InterruptedException {
    try {
      return !describe(admin, topic).partitions().isEmpty();
    } catch (ExecutionException e) {
      if (e.getCause() instanceof UnknownTopicOrPartitionException) {
        return false;
      }
      throw e;
    }
  }

  public static TopicDescription describe(Admin admin, String topic)
      throws ExecutionException, InterruptedException {
    Map<String, TopicDescription> found =
        admin.describeTopics(List.of(topic)).allTopicNames().get();
    return requireNonNull(found.get(topic));
  }

  public static String cause(Throwable failure) {
    Throwable root = failure;
    while (root.getCause() != null) {
      root = root.getCause();
    }
    return root.getMessage() == null ? root.getClass().getSimpleName() : root.getMessage();
  }
}
