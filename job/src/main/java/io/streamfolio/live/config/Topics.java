package io.streamfolio.live.config;

import static java.util.Objects.requireNonNull;

import io.streamfolio.BadInputException;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.ExecutionException;
import java.util.function.Supplier;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.DescribeTopicsOptions;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.common.errors.TopicAuthorizationException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;

/** Finds out within seconds what Kafka's clients would go on retrying in silence. */
public final class Topics {
  private static final int TIMEOUT_MILLIS = 10_000;

  /** On a busy machine either side can take this many timeouts over a first answer. */
  private static final int ATTEMPTS_IF_LISTENING = 9;

  private static final int CREATION_ATTEMPTS = 100;

  /** Questions to the broker. */
  interface Inquiry {
    void ask(Admin admin) throws ExecutionException, InterruptedException;
  }

  private Topics() {}

  /**
   * Checks that the broker answers and has the topics, or creates them on demand.
   *
   * @throws IOException if it does not answer
   */
  public static void require(Connection connection, String... topics)
      throws IOException, InterruptedException {
    inquire(
        connection,
        connection.admin(),
        admin -> {
          for (String topic : topics) {
            require(connection, admin, topic, () -> connection.newConsumer(Map.of()));
          }
        });
  }

  /**
   * Asks as the user of these properties.
   *
   * @throws IOException if the broker does not answer
   * @throws BadInputException if it refuses
   */
  static void inquire(Connection connection, Properties properties, Inquiry inquiry)
      throws IOException, InterruptedException {
    connection.requireVariables();
    properties.put("request.timeout.ms", TIMEOUT_MILLIS);
    properties.put("default.api.timeout.ms", TIMEOUT_MILLIS);
    for (int attempt = 0; attempt < ATTEMPTS_IF_LISTENING; attempt++) {
      try (Admin admin = Admin.create(properties)) {
        inquiry.ask(admin);
        return;
      } catch (ExecutionException | KafkaException e) {
        // Without the cause, whose words may hold a secret.
        if (isUnresolved(e)) {
          throw new IOException(
              "no name in kafka.bootstrap resolves (%s); check it, and the name service"
                  .formatted(connection.bootstrap()));
        } else if (!(e instanceof RetriableException
            || e.getCause() instanceof RetriableException)) {
          throw new BadInputException(
              "cannot use Kafka at %s: %s; check the 'kafka' section"
                  .formatted(connection.bootstrap(), connection.redact(cause(e))));
        } else if (!connection.isListenedTo()) {
          throw new IOException(
              "no Kafka broker answers at %s; check kafka.bootstrap, or start one with ./streamfolio sandbox"
                  .formatted(connection.bootstrap()));
        }
      }
    }
    throw new IOException(
        "%s takes connections, but no Kafka broker answers there; check the security properties, and the address that the broker advertises"
            .formatted(connection.bootstrap()));
  }

  /** Whether a client could not be made because no broker's name resolves. */
  private static boolean isUnresolved(Exception failure) {
    return cause(failure).startsWith("No resolvable bootstrap urls");
  }

  /** Whether this machine can look up a broker's name. */
  public static boolean resolves(Connection connection) {
    try {
      Admin.create(connection.admin()).close(Duration.ZERO);
      return true;
    } catch (KafkaException e) {
      return !isUnresolved(e);
    }
  }

  static void require(
      Connection connection,
      Admin admin,
      String topic,
      Supplier<KafkaConsumer<byte[], byte[]>> consumers)
      throws ExecutionException, InterruptedException {
    if (exists(admin, topic)) {
      return;
    }
    try (KafkaConsumer<byte[], byte[]> consumer = consumers.get()) {
      // A consumer's question, unlike an administrator's, makes a willing broker create the topic.
      consumer.partitionsFor(topic, Duration.ofMillis(TIMEOUT_MILLIS));
    } catch (TopicAuthorizationException e) {
      throw absent(connection, topic);
    }
    for (int attempt = 0; attempt < CREATION_ATTEMPTS; attempt++) {
      if (exists(admin, topic)) {
        return;
      }
      Thread.sleep(100);
    }
    throw absent(connection, topic);
  }

  private static BadInputException absent(Connection connection, String topic) {
    return new BadInputException(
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
    DescribeTopicsOptions options = new DescribeTopicsOptions().includeAuthorizedOperations(true);
    return requireNonNull(
        admin.describeTopics(List.of(topic), options).allTopicNames().get().get(topic));
  }

  public static String cause(Throwable failure) {
    Throwable root = failure;
    while (root.getCause() != null) {
      root = root.getCause();
    }
    return root.getMessage() == null ? root.getClass().getSimpleName() : root.getMessage();
  }
}
