package io.streamfolio.sandbox;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import io.streamfolio.avro.Tick;
import io.streamfolio.live.config.LiveConfig;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.generic.GenericRecordBuilder;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.io.EncoderFactory;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/**
 * Confluent's framing, with a small registry on loopback. The timeout only ends an endless wait.
 */
@Timeout(300)
class RegistryTest {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final Schema TRADE =
      new Schema.Parser()
          .parse(
              """
              {"type": "record", "name": "Trade", "fields": [
                {"name": "s", "type": "string"},
                {"name": "venue", "type": ["null", "string"], "default": null},
                {"name": "T", "type": {"type": "long", "logicalType": "timestamp-millis"}},
                {"name": "p", "type": ["null", "string"]}]}
              """);

  @TempDir Path folder;

  /** A schema's id is its place here. */
  private final List<String> schemas =
      new CopyOnWriteArrayList<>(List.of("\"string\"", TRADE.toString()));

  private final Map<String, Integer> subjects = new ConcurrentHashMap<>();
  private volatile boolean down;

  private void serve(HttpExchange exchange) throws IOException {
    List<String> path = List.of(exchange.getRequestURI().getPath().split("/", -1));
    Map<String, Object> answer = null;
    if (path.get(1).equals("schemas")) {
      int id = Integer.parseInt(path.get(3));
      answer = id < schemas.size() ? Map.of("schema", schemas.get(id)) : null;
    } else if (path.size() == 4) {
      subjects.put(path.get(2), schemas.size());
      answer = Map.of("id", schemas.size());
      schemas.add(JSON.readTree(exchange.getRequestBody()).get("schema").asText());
    } else if (subjects.containsKey(path.get(2))) {
      answer = Map.of("id", subjects.get(path.get(2)));
    }
    boolean known =
        "Basic ZGVzazp3b3Jk".equals(exchange.getRequestHeaders().getFirst("Authorization"));
    exchange.sendResponseHeaders(down ? 503 : !known ? 401 : answer == null ? 404 : 200, 0);
    JSON.writeValue(exchange.getResponseBody(), answer);
  }

  private static byte[] framed(int id, Tick tick) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    bytes.write(ByteBuffer.allocate(5).put((byte) 0).putInt(id).array());
    new GenericDatumWriter<GenericRecord>(TRADE)
        .write(
            new GenericRecordBuilder(TRADE)
                .set("s", tick.getSymbol())
                .set("T", tick.getTime().toEpochMilli())
                .set("p", Double.toString(tick.getPrice()))
                .build(),
            EncoderFactory.get().directBinaryEncoder(bytes, null));
    return bytes.toByteArray();
  }

  @Test
  void ticksAreReadAndResultsWrittenByTheirIdsAndAnOutageRejectsNothing() throws Exception {
    HttpServer registry =
        HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    registry.createContext("/", this::serve);
    registry.start();
    List<Tick> ticks = Ticks.walk(30);
    Files.writeString(folder.resolve("trade.avsc"), TRADE.toString());
    try (Broker broker = Broker.start(folder.resolve("broker"), 0, Map.of())) {
      Desk desk = new Desk(broker.bootstrap(), folder).withPartitions(1);
      desk.configure(
          """
          format: confluent
          schema-registry: {url: "http://127.0.0.1:%d/", user: desk, password: word}
          tick-schemas: {700: trade.avsc}
          tick-fields: {symbol: s, time: T, price: p}
          """
                  .formatted(registry.getAddress().getPort())
              + Story.CORE);
      try (Desk.Job job = desk.start(1);
          KafkaProducer<byte[], byte[]> producer = desk.producer(Map.of())) {
        down = true;
        for (int n = 0; n < 20 * Ticks.PER_MINUTE; n++) {
          // The first ten minutes need no registry.
          int id = n < 10 * Ticks.PER_MINUTE ? 700 : 1;
          producer.send(new ProducerRecord<>(desk.ticks, framed(id, ticks.get(n)))).get();
        }
        producer.send(new ProducerRecord<>(desk.ticks, framed(0, ticks.get(0)))).get();
        producer.send(new ProducerRecord<>(desk.ticks, framed(99, ticks.get(0)))).get();
        job.await("ticks wait for it");
        down = false;
        desk.tail(19);
      }
      Path rest =
          Ticks.write(
              folder.resolve("rest.csv"), ticks.subList(20 * Ticks.PER_MINUTE, ticks.size()));
      Cli.succeed("replay", desk.file, rest);
      try (Desk.Job job = desk.start(1)) {
        desk.tail(29);
      }

      List<Decision> expected =
          Decision.backtest(
              folder,
              Ticks.write(folder.resolve("market.csv"), ticks),
              "--bar 1m --strategy eg --training 0 --rebalance 1");
      assertThat(Decision.of(desk.published(), "core")).isEqualTo(expected.subList(0, 29));
      assertThat(desk.rejections())
          .extracting(each -> each.get("detail").asText().replaceFirst("[;:][^:;]*$", ""))
          .satisfiesExactly(
              detail -> assertThat(detail).startsWith("schema id 0: not an Avro record"),
              detail -> assertThat(detail).startsWith("schema id 99: unknown"));
      assertThat(schemas).hasSize(5);

      ByteBuffer first = ByteBuffer.wrap(firstValue(desk));
      assertThat(first.get()).isZero();
      int id = first.getInt();
      assertThat(subjects).containsEntry(desk.allocations + "-value", id);
      GenericRecord allocation =
          new GenericDatumReader<GenericRecord>(new Schema.Parser().parse(schemas.get(id)))
              .read(
                  null,
                  DecoderFactory.get().binaryDecoder(first.array(), 5, first.remaining(), null));
      assertThat(allocation.get("portfolio")).hasToString("core");
    } finally {
      registry.stop(0);
    }
  }

  private static byte[] firstValue(Desk desk) {
    try (KafkaConsumer<byte[], byte[]> consumer =
        LiveConfig.load(desk.file.toString()).connection.newConsumer(Map.of())) {
      consumer.assign(
          List.of(
              new TopicPartition(desk.allocations, 0), new TopicPartition(desk.allocations, 1)));
      return consumer.poll(Duration.ofMinutes(1)).iterator().next().value();
    }
  }
}
