package io.streamfolio.sandbox;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.streamfolio.BadInputException;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.net.BindException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Properties;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import kafka.tools.StorageTool;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.utils.Time;

/** A real Kafka broker of one node inside this process, on loopback only. */
public final class Broker implements AutoCloseable {
  private static final String HOST = "127.0.0.1";

  private final KafkaRaftServer server;
  private final int port;

  private Broker(KafkaRaftServer server, int port) {
    this.server = server;
    this.port = port;
  }

  /**
   * Starts a broker that creates topics on demand and never expires a message.
   *
   * @param folder holds its data; a later broker carries on from it
   * @param port 0 for any that is free
   * @param overrides broker properties, such as {@code num.partitions}
   */
  public static Broker start(Path folder, int port, Map<String, String> overrides)
      throws IOException {
    int clients;
    int controller;
    try (ServerSocket first = reserve(port, "--port");
        ServerSocket second = reserve(0, "--port")) {
      clients = first.getLocalPort();
      controller = second.getLocalPort();
    }
    Path logs = Files.createDirectories(folder).resolve("kafka").toAbsolutePath();
    Properties properties = properties(logs, clients, controller);
    properties.putAll(overrides);
    if (!Files.exists(logs.resolve("meta.properties"))) {
      format(properties);
    }
    KafkaRaftServer server =
        new KafkaRaftServer(KafkaConfig.fromProps(properties, false), Time.SYSTEM);
    server.startup();
    return new Broker(server, clients);
  }

  /** Holds a port on loopback, which {@code option} has chosen. */
  static ServerSocket reserve(int port, String option) throws IOException {
    try {
      return new ServerSocket(port, 1, InetAddress.getByAddress(new byte[] {127, 0, 0, 1}));
    } catch (BindException e) {
      throw new BadInputException(
          "cannot listen on port %d (%s); choose another with %s"
              .formatted(port, e.getMessage(), option),
          e);
    }
  }

  private static Properties properties(Path logs, int clients, int controller) {
    Properties properties = new Properties();
    properties.put("process.roles", "broker,controller");
    properties.put("node.id", "1");
    properties.put("log.dirs", logs.toString());
    properties.put(
        "listeners",
        "CLIENTS://%s:%s,CONTROLLER://%s:%s".formatted(HOST, clients, HOST, controller));
    properties.put("listener.security.protocol.map", "CLIENTS:PLAINTEXT,CONTROLLER:PLAINTEXT");
    properties.put("inter.broker.listener.name", "CLIENTS");
    properties.put("controller.listener.names", "CONTROLLER");
    properties.put("controller.quorum.voters", "1@" + HOST + ":" + controller);
    properties.put("offsets.topic.replication.factor", "1");
    properties.put("offsets.topic.num.partitions", "1");
    properties.put("transaction.state.log.replication.factor", "1");
    properties.put("transaction.state.log.min.isr", "1");
    properties.put("transaction.state.log.num.partitions", "1");
    properties.put("group.initial.rebalance.delay.ms", "0");
    properties.put("log.retention.ms", "-1");
    properties.put("log.cleaner.dedupe.buffer.size", "4194304");
    return properties;
  }

  private static void format(Properties properties) throws IOException {
    Path file = Files.createTempFile("streamfolio-broker", ".properties");
    try {
      try (OutputStream out = Files.newOutputStream(file)) {
        properties.store(out, null);
      }
      ByteArrayOutputStream said = new ByteArrayOutputStream();
      String[] arguments = {
        "format", "--config", file.toString(), "--cluster-id=" + Uuid.randomUuid()
      };
      if (StorageTool.execute(arguments, new PrintStream(said, true, UTF_8)) != 0) {
        throw new IOException("cannot prepare the broker's folder: " + said.toString(UTF_8));
      }
    } finally {
      Files.delete(file);
    }
  }

  public int port() {
    return port;
  }

  /** The value for {@code kafka.bootstrap}. */
  public String bootstrap() {
    return HOST + ":" + port;
  }

  @Override
  public void close() {
    server.shutdown();
    server.awaitShutdown();
  }
}
