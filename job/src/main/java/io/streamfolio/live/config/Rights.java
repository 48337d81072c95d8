package io.streamfolio.live.config;

import io.streamfolio.BadInputException;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.function.Supplier;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.errors.GroupAuthorizationException;
import org.apache.kafka.common.errors.TopicAuthorizationException;
import org.apache.kafka.common.errors.TransactionalIdAuthorizationException;
import org.apache.kafka.common.serialization.ByteArraySerializer;

/** Names, before a job starts, what the broker would not let it do. */
public final class Rights {
  private final LiveConfig config;
  private final Set<String> missing = new LinkedHashSet<>();

  private Rights(LiveConfig config) {
    this.config = config;
  }

  /**
   * Checks that the broker has a job's topics, and lets it use them.
   *
   * @throws IOException if it does not answer
   */
  public static void require(LiveConfig config) throws IOException, InterruptedException {
    Connection connection = config.connection;
    Rights rights = new Rights(config);
    Topics.inquire(connection, connection.admin(), rights::askAsConsumer);
    Topics.inquire(connection, connection.outputAdmin(), rights::askAsProducer);
    if (!rights.missing.isEmpty()) {
      throw refusal(String.join("; ", rights.missing));
    }
    if (config.registry != null) {
      config.registry.requireVariables();
    }
  }

  private void askAsConsumer(Admin admin) throws ExecutionException, InterruptedException {
    config.connection.newConsumer(Map.of()).close(CloseOptions.timeout(Duration.ZERO));
    askOf(admin, config.ticks, () -> config.connection.newConsumer(Map.of()), List.of("Read"));
    if (config.events != null) {
      askOf(admin, config.events, () -> config.connection.newConsumer(Map.of()), List.of("Read"));
    }
    String group = config.connection.consumer().getProperty("group.id");
    // Only the clients resolve a variable.
    if (group != null && !group.contains("${")) {
      try {
        admin.listConsumerGroupOffsets(group).all().get();
      } catch (ExecutionException e) {
        if (!(e.getCause() instanceof GroupAuthorizationException)) {
          throw e;
        }
        missing.add("Read on the group '" + group + "'");
      }
    }
  }

  private void askAsProducer(Admin admin) throws ExecutionException, InterruptedException {
    Properties writing = config.connection.producer();
    new KafkaProducer<>(writing, new ByteArraySerializer(), new ByteArraySerializer())
        .close(Duration.ZERO);
    for (String topic : List.of(config.allocations, config.rejected)) {
      askOf(
          admin,
          topic,
          () -> config.connection.newOutputReader(IsolationLevel.READ_COMMITTED),
          List.of("Read", "Write"));
    }
  }

  private void askOf(
      Admin admin,
      String topic,
      Supplier<KafkaConsumer<byte[], byte[]>> consumers,
      List<String> needed)
      throws ExecutionException, InterruptedException {
    List<String> lacking = new ArrayList<>(needed);
    try {
      Topics.require(config.connection, admin, topic, consumers);
      Set<AclOperation> allowed = Topics.describe(admin, topic).authorizedOperations();
      // Not every broker tells.
      lacking.removeIf(
          right ->
              allowed == null
                  || allowed.isEmpty()
                  || allowed.contains(AclOperation.fromString(right)));
    } catch (ExecutionException e) {
      if (!(e.getCause() instanceof TopicAuthorizationException)) {
        throw e;
      }
    }
    if (!lacking.isEmpty()) {
      missing.add(String.join(" and ", lacking) + " on the topic '" + topic + "'");
    }
  }

  /**
   * Some refusals come only when a transactional producer starts.
   *
   * @throws BadInputException if this is one
   */
  public static void refuseProducer(Exception failure) {
    for (Throwable link = failure; link != null; link = link.getCause()) {
      if (link instanceof TransactionalIdAuthorizationException) {
        throw refusal("Write on the transactional ids that start with 'streamfolio-'");
      } else if (link instanceof TopicAuthorizationException denied) {
        throw refusal("Read on the topics " + denied.unauthorizedTopics());
      } else if (String.valueOf(link.getMessage()).contains("transaction.max.timeout.ms")) {
        throw new BadInputException(
            "the broker allows no transaction as long as transaction.timeout.ms, one minute by"
                + " default; set that lower under kafka.producer");
      }
    }
  }

  private static BadInputException refusal(String rights) {
    return new BadInputException(
        "Kafka denies the job " + rights + ". Grant that; docs/live.md lists the rights");
  }
}
