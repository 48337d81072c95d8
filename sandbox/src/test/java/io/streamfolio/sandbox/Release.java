package io.streamfolio.sandbox;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;

/** What one release has stored and sent, as {@link FixtureWriter} left it. */
record Release(Path folder) {
  static final Path ALL = Path.of(System.getProperty("project.root"), "sandbox/src/test/releases");
  static final String JOB_ID = "streamfolio-fixture";

  static List<Release> all() throws IOException {
    try (Stream<Path> folders = Files.list(ALL)) {
      return folders.filter(Files::isDirectory).sorted().map(Release::new).toList();
    }
  }

  Path file(String name) {
    return folder.resolve(name);
  }

  /** Puts the configuration into a folder, for this broker. */
  Path configure(Path desk, Broker broker) throws IOException {
    Files.writeString(Files.createDirectories(desk.resolve("state")).resolve("job-id"), JOB_ID);
    String text = Files.readString(file("live.yaml")).replace("HOST:PORT", broker.bootstrap());
    return Files.writeString(desk.resolve("live.yaml"), text);
  }

  /** Sends messages, each a line of JSON or else bytes in Base64. */
  static void send(Broker broker, String topic, List<String> messages) {
    Map<String, Object> properties = Map.of("bootstrap.servers", broker.bootstrap());
    try (var producer =
        new KafkaProducer<>(properties, new ByteArraySerializer(), new ByteArraySerializer())) {
      for (String line : messages) {
        byte[] bytes =
            line.startsWith("{") ? line.getBytes(UTF_8) : Base64.getDecoder().decode(line);
        var unused = producer.send(new ProducerRecord<byte[], byte[]>(topic, bytes));
      }
    }
  }

  /** Waits for so many lines of {@code tail}. */
  static List<String> tail(Path configuration, int count, String... more) {
    List<Object> command = new ArrayList<>(List.of("tail", configuration, "--count", count));
    command.addAll(List.of(more));
    return Cli.succeed(command.toArray()).out().lines().toList();
  }

  /** By portfolio, and within one in the order given. */
  static List<JsonNode> parse(List<String> lines) throws IOException {
    ObjectMapper json = new ObjectMapper();
    List<JsonNode> messages = new ArrayList<>();
    for (String line : lines) {
      messages.add(json.readTree(line));
    }
    messages.sort(Comparator.comparing(message -> message.path("portfolio").asText()));
    return messages;
  }

  @Override
  public String toString() {
    return folder.getFileName().toString();
  }
}
