package io.streamfolio.live.wire;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.streamfolio.avro.Tick;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.generic.GenericRecordBuilder;
import org.apache.avro.message.BinaryMessageEncoder;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class TickDecoderTest {
  private static final Tick TICK =
      new Tick("Nestlé", Instant.parse("1969-07-20T20:17:40.000001Z"), 0.1 + 0.2, 7L);

  private final TickDecoder decoder = knowing();

  private static TickDecoder knowing(String... schemas) {
    return new TickDecoder(new TickDialect(List.of(schemas), Map.of(), Map.of()));
  }

  private static Message message(byte[] bytes) {
    return new Message(0, 0, -1, bytes.length, bytes);
  }

  private Tick decode(String text) throws BadTickException {
    return decoder.decode(message(text.replace('\'', '"').getBytes(UTF_8)));
  }

  @ParameterizedTest
  @EnumSource
  void damageIsRejectedOrReadAndNeverHarmsTheNextMessage(Encoding encoding) throws Exception {
    byte[] good = encoding.encode(TICK);
    Random random = new Random(2);
    int rejected = 0;
    for (int trial = 0; trial < 20_000; trial++) {
      byte[] bad = Arrays.copyOf(good, random.nextBoolean() ? good.length : 1 + random.nextInt(99));
      for (int left = random.nextInt(4); left > 0; left--) {
        bad[random.nextInt(bad.length)] = (byte) random.nextInt();
      }
      try {
        assertThat(decoder.decode(message(bad)).getPrice()).isPositive().isFinite();
      } catch (BadTickException e) {
        rejected++;
      }
      assertThat(decoder.decode(message(good))).isEqualTo(TICK);
    }
    assertThat(rejected).isGreaterThan(10_000);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "'2024-03-01T00:00:00Z'", "'2024-03-01T01:00:00+01:00'", "'2024-03-01 00:00'",
            "'2024-03-01'",
        "1709251200", "1709251200000", "1709251200000000", "1709251200000000000"
      })
  void timesAreReadAsPeopleWriteThem(String time) throws Exception {
    assertThat(decode("{'more':{'price':[9]},'price':3,'symbol':'A','time':" + time + "}"))
        .isEqualTo(new Tick("A", Instant.parse("2024-03-01T00:00:00Z"), 3.0, 0L));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          ``                                          | MALFORMED    | JSON object
          {'symbol':'A','time':1}                     | MALFORMED    | needs
          {'symbol':'','time':1,'price':1}            | MALFORMED    | empty
          {'symbol':'A','time':'noon','price':1}      | MALFORMED    | ISO 8601
          {'symbol':'A','time':1,'price':'x'}         | MALFORMED    | number
          {'symbol':'A','time':1,'price':1e999}       | MALFORMED    | Infinity
          {'symbol':'A','time':1,'price':1,'price':2} | MALFORMED    | Duplicate
          {'symbol':'A','time':1,'price':1}{}         | MALFORMED    | one tick
          {'symbol':'A','time':1,'price':-1}          | NON_POSITIVE | -1.0
          {'symbol':'A','time':'+999999999-01-01','price':1} | FUTURE | years
          """)
  void aRejectionSaysWhy(String text, Reason reason, String words) {
    assertThatThrownBy(() -> decode(text))
        .hasFieldOrPropertyWithValue("reason", reason)
        .hasMessageContaining(words);
  }

  @Test
  void anEvolvedSchemaIsReadOnceItIsListed() throws Exception {
    String text =
        """
        {"type": "record", "name": "Trade", "fields": [
          {"name": "venue", "type": ["null", "string"]},
          {"name": "price", "type": "double"},
          {"name": "symbol", "type": "string"},
          {"name": "time", "type": {"type": "long", "logicalType": "timestamp-micros"}}]}
        """;
    Schema schema = new Schema.Parser().parse(text);
    GenericRecord trade =
        new GenericRecordBuilder(schema)
            .set("venue", "X")
            .set("price", 2.5)
            .set("symbol", "A")
            .set("time", 1_000_000L)
            .build();
    Message message =
        message(
            new BinaryMessageEncoder<GenericRecord>(GenericData.get(), schema)
                .encode(trade)
                .array());
    assertThatThrownBy(() -> decoder.decode(message)).hasMessageContaining("tick-schemas");
    assertThat(knowing(text).decode(message))
        .isEqualTo(new Tick("A", Instant.ofEpochSecond(1), 2.5, 0L));
    assertThat(knowing(text.replace("micros", "millis")).decode(message).getTime())
        .isEqualTo(Instant.ofEpochSecond(1000));
    assertThatThrownBy(() -> knowing(text.replace("double", "int")))
        .hasMessageContaining("'price' of a tick schema cannot be int; use decimal or double");
  }

  @ParameterizedTest
  @CsvSource({"millis, 1709251200250", "micros, 1709251200250000", "nanos, 1709251200250000000"})
  void ourSchemaInAnotherUnitIsReadBesideOurOwn(String unit, long count) throws Exception {
    String text = Tick.getClassSchema().toString().replace("timestamp-micros", "timestamp-" + unit);
    Schema schema = new Schema.Parser().parse(text);
    GenericRecord theirs =
        new GenericRecordBuilder(schema)
            .set("symbol", "A")
            .set("time", count)
            .set("price", 2.5)
            .build();
    byte[] bytes =
        new BinaryMessageEncoder<GenericRecord>(new GenericData(), schema).encode(theirs).array();
    Tick tick = new Tick("A", Instant.parse("2024-03-01T00:00:00.250Z"), 2.5, 0L);
    assertThat(knowing(text).decode(message(bytes))).isEqualTo(tick);
    assertThat(knowing(text).decode(message(Encoding.AVRO.encode(tick)))).isEqualTo(tick);
  }

  @ParameterizedTest
  @ValueSource(strings = {"1709251200.250001", "1709251200250.001", "1.709251200250001e15"})
  void aVendorsNamesFractionsAndQuotedPricesAreRead(String time) throws Exception {
    TickDecoder vendors =
        new TickDecoder(
            new TickDialect(List.of(), Map.of(), Map.of("symbol", "s", "time", "T", "price", "p")));
    String text = "{'s':'A','time':'noon','T':%s,'p':'0.00100'}".formatted(time).replace('\'', '"');
    assertThat(vendors.decode(message(text.getBytes(UTF_8))))
        .isEqualTo(new Tick("A", Instant.parse("2024-03-01T00:00:00.250001Z"), 0.001, 0L));
  }
}
