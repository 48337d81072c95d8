package io.streamfolio.live.config;

import io.streamfolio.BadInputException;
import io.streamfolio.yaml.Section;
import java.io.IOException;
import java.io.Serializable;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.config.provider.EnvVarConfigProvider;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;

/**
 * The properties of the Kafka clients. A {@code ${NAME}} stays a reference, which each client
 * resolves from its own environment, so that no secret is in a job graph or a checkpoint.
 */
public final class Connection implements Serializable {
  private static final long serialVersionUID = 1;

  private static final Pattern VARIABLE = Pattern.compile("\\$\\{(?:env:|jaas:)?(\\w+)}");
  private static final Pattern SECRET_KEY = Pattern.compile(".*(password|secret|jaas|\\.key$).*");

  private static final Pattern SECURITY = Pattern.compile("^(security|sasl|ssl)\\.");

  private static final Pattern ADDRESS = Pattern.compile("(?:\\w+://)?(.+):(\\d{1,5})");

  /** Exactly-once delivery rests on these. */
  private static final Set<String> RESERVED =
      Set.of(
          "bootstrap.servers",
          "isolation.level",
          "transactional.id",
          "enable.idempotence",
          "acks",
          "enable.auto.commit",
          "auto.offset.reset",
          "key.serializer",
          "value.serializer",
          "key.deserializer",
          "value.deserializer");

  private final String bootstrap;
  private final HashMap<String, String> common = new HashMap<>();
  private final HashMap<String, String> consumer = new HashMap<>();
  private final HashMap<String, String> producer = new HashMap<>();

  Connection(Section kafka) {
    kafka.allowing("bootstrap", "properties", "consumer", "producer");
    bootstrap = String.join(",", kafka.texts("bootstrap"));
    copy(kafka, "properties", common);
    copy(kafka, "consumer", consumer);
    copy(kafka, "producer", producer);
    common.put("bootstrap.servers", reference("env", bootstrap));
    common.put("config.providers.jaas.class", JaasSecrets.class.getName());
    common.merge("config.providers", "env,jaas", (theirs, ours) -> theirs + "," + ours);
    common.put("config.providers.env.class", EnvVarConfigProvider.class.getName());
    common.putIfAbsent("enable.metrics.push", "false");
  }

  private static void copy(Section kafka, String section, Map<String, String> to) {
    if (!kafka.has(section)) {
      return;
    }
    Section from = kafka.section(section);
    for (String key : from.keys()) {
      if (RESERVED.contains(key)) {
        throw from.refusal(key, "Streamfolio sets '" + key + "' itself; leave it out");
      }
      to.put(key, reference(key.endsWith("jaas.config") ? "jaas" : "env", from.property(key)));
    }
  }

  private static String reference(String provider, String value) {
    return VARIABLE.matcher(value).replaceAll("\\${" + provider + ":$1}");
  }

  /** As it was written, so fit to print. */
  public String bootstrap() {
    return bootstrap;
  }

  /** For questions about the tick topic: the consumer's credentials come before the producer's. */
  public Properties admin() {
    return secured(consumer, producer);
  }

  /** For questions about the output topics: the producer's credentials come first. */
  public Properties outputAdmin() {
    return secured(producer, consumer);
  }

  private Properties secured(Map<String, String> first, Map<String, String> second) {
    Map<String, String> own =
        first.keySet().stream().anyMatch(SECURITY.asPredicate()) ? first : second;
    Properties properties = common();
    own.keySet().stream()
        .filter(SECURITY.asPredicate())
        .forEach(key -> properties.put(key, own.get(key)));
    return properties;
  }

  private Properties common() {
    Properties properties = new Properties();
    properties.putAll(common);
    return properties;
  }

  public Properties consumer() {
    Properties properties = common();
    properties.putAll(consumer);
    properties.put("isolation.level", "read_committed");
    properties.put("enable.auto.commit", "false");
    properties.put("auto.offset.reset", "earliest");
    return properties;
  }

  public Properties producer() {
    Properties properties = common();
    properties.putAll(producer);
    properties.put("enable.idempotence", "true");
    return properties;
  }

  /** A consumer outside any group, for partitions that are assigned by hand. */
  public KafkaConsumer<byte[], byte[]> newConsumer(Map<String, String> overrides) {
    Properties properties = consumer();
    properties.remove("group.id");
    properties.putAll(overrides);
    return new KafkaConsumer<>(
        properties, new ByteArrayDeserializer(), new ByteArrayDeserializer());
  }

  /** Reads back what the producer wrote, as the same user. */
  public KafkaConsumer<byte[], byte[]> newOutputReader(IsolationLevel level) {
    Properties properties = outputAdmin();
    properties.remove("group.id");
    properties.put("isolation.level", level.toString());
    properties.put("enable.auto.commit", "false");
    properties.put("auto.offset.reset", "earliest");
    properties.put("fetch.max.wait.ms", "10");
    properties.put("fetch.min.bytes", "1");
    return new KafkaConsumer<>(
        properties, new ByteArrayDeserializer(), new ByteArrayDeserializer());
  }

  /** Whether anything takes connections at a broker's address, however slowly it then answers. */
  boolean isListenedTo() {
    String resolved =
        VARIABLE
            .matcher(bootstrap)
            .replaceAll(
                name -> Matcher.quoteReplacement(String.valueOf(System.getenv(name.group(1)))));
    return Arrays.stream(resolved.split(",", -1)).anyMatch(Connection::isListenedTo);
  }

  private static boolean isListenedTo(String address) {
    Matcher parts = ADDRESS.matcher(address.strip());
    try (Socket socket = new Socket()) {
      if (parts.matches()) {
        socket.connect(
            new InetSocketAddress(parts.group(1), Integer.parseInt(parts.group(2))), 5000);
      }
      return socket.isConnected();
    } catch (IOException | IllegalArgumentException absent) {
      return false;
    }
  }

  /** Kafka would pass the reference to a missing variable on as if it were the password. */
  void requireVariables() {
    for (String name : variables()) {
      if (System.getenv(name) == null) {
        throw new BadInputException(
            "the 'kafka' section uses ${%s}, which is not set; export %s first"
                .formatted(name, name));
      }
    }
  }

  /** Kafka's own words, less any piece of a secret that they repeat. */
  public String redact(String message) {
    String safe = message;
    for (String name : variables()) {
      String value = System.getenv(name);
      safe = value == null ? safe : hide(value, safe);
    }
    for (Map<String, String> properties : List.of(common, consumer, producer)) {
      for (Map.Entry<String, String> property : properties.entrySet()) {
        if (SECRET_KEY.matcher(property.getKey()).matches()) {
          safe = hide(property.getValue(), safe);
        }
      }
    }
    return safe;
  }

  private static String hide(String secret, String message) {
    String safe = message;
    for (String piece : secret.split("[\\s\"';=]+", -1)) {
      if (!piece.isEmpty() && !piece.equals("password") && !piece.equals("username")) {
        safe = safe.replaceAll("(?<!\\w)" + Pattern.quote(piece) + "(?!\\w)", "***");
      }
    }
    return safe;
  }

  private Set<String> variables() {
    Set<String> names = new TreeSet<>();
    for (Map<String, String> properties : List.of(common, consumer, producer)) {
      properties
          .values()
          .forEach(value -> VARIABLE.matcher(value).results().forEach(m -> names.add(m.group(1))));
    }
    return names;
  }
}
