package io.streamfolio.live.wire;

import static io.streamfolio.live.wire.BadTickException.malformed;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadFeature;
import io.streamfolio.avro.Tick;
import io.streamfolio.numerics.Decimals;
import io.streamfolio.operators.SizedTick;
import java.io.IOException;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.temporal.TemporalAccessor;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;

/** Turns a message, Avro or JSON, into a valid tick. Nothing carries over to the next message. */
public final class TickDecoder {
  static final JsonFactory JSON =
      JsonFactory.builder().enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION).build();

  private static final long FIRST_SECOND = Instant.parse("0001-01-01T00:00:00Z").getEpochSecond();
  private static final long LAST_SECOND = Instant.parse("9999-12-31T23:59:59Z").getEpochSecond();

  /** From 1973 to 5138, the size of a count since the epoch leaves no doubt about its unit. */
  static final long LEAST_MILLIS = 100_000_000_000L;

  private final TickSchemas schemas;
  private final TickDialect dialect;
  private final Map<String, String> fields;

  /** Without a registry. */
  public TickDecoder(TickDialect dialect) {
    this(dialect, id -> Optional.empty());
  }

  /**
   * Makes a decoder.
   *
   * @param registry has to wait out an outage, as a tick whose schema it lacks is rejected
   * @throws BadInputException if a schema of the dialect is none for ticks
   */
  public TickDecoder(TickDialect dialect, IntFunction<Optional<Registry.Entry>> registry) {
    this.dialect = dialect;
    schemas = new TickSchemas(dialect, registry);
    fields = dialect.fields();
  }

  public Tick decode(Message message) throws BadTickException {
    if (message.size() > Message.MOST_BYTES) {
      throw new BadTickException(
          Reason.OVERSIZED, message.size() + " bytes; a tick has at most " + Message.MOST_BYTES);
    }
    Tick tick = read(message.payload());
    if (tick.getSymbol().isEmpty()) {
      throw malformed("the symbol is empty");
    }
    requireInRange(tick.getTime());
    if (!Double.isFinite(tick.getPrice())) {
      throw malformed("the price of " + tick.getSymbol() + " is " + tick.getPrice());
    }
    if (tick.getPrice() <= 0) {
      throw new BadTickException(
          Reason.NON_POSITIVE, "the price of " + tick.getSymbol() + " is " + tick.getPrice());
    }
    return tick;
  }

  static void requireInRange(Instant time) throws BadTickException {
    long second = time.getEpochSecond();
    if (second < FIRST_SECOND || second > LAST_SECOND) {
      throw new BadTickException(
          second < 0 ? Reason.MALFORMED : Reason.FUTURE, "the time is outside the years 1 to 9999");
    }
  }

  private Tick read(byte[] payload) throws BadTickException {
    if (Encoding.isAvro(payload)) {
      return schemas.byFingerprint(payload).decode(payload, Framing.AVRO_HEADER);
    } else if (!Framing.isConfluent(payload)) {
      return json(payload, 0);
    }
    Optional<TickSchema> avro = schemas.byId(payload);
    return avro.isPresent()
        ? avro.get().decode(payload, Framing.CONFLUENT_HEADER)
        : json(payload, Framing.CONFLUENT_HEADER);
  }

  static Instant ofMicros(long micros) {
    return Instant.ofEpochSecond(
        Math.floorDiv(micros, 1_000_000), Math.floorMod(micros, 1_000_000) * 1000L);
  }

  private Tick json(byte[] payload, int header) throws BadTickException {
    try (JsonParser json = JSON.createParser(payload, header, payload.length - header)) {
      if (json.nextToken() != JsonToken.START_OBJECT) {
        throw malformed("neither a JSON object nor Avro in single-object encoding");
      }
      Tick tick = new Tick();
      boolean priced = false;
      double size = Double.NaN;
      for (String key = json.nextFieldName(); key != null; key = json.nextFieldName()) {
        JsonToken value = json.nextToken();
        switch (fields.getOrDefault(key, "")) {
          case "symbol" -> {
            require(value == JsonToken.VALUE_STRING, "'symbol' must be a string");
            tick.setSymbol(json.getText());
          }
          case "time" -> tick.setTime(time(json));
          case "price" -> {
            tick.setPrice(price(json));
            priced = true;
          }
          case "sequence" -> {
            require(value == JsonToken.VALUE_NUMBER_INT, "'sequence' must be a whole number");
            tick.setSequence(json.getLongValue());
          }
          case "size" -> size = size(json);
          default -> json.skipChildren();
        }
      }
      require(json.nextToken() == null, "more follows the JSON object; send one tick a message");
      if (tick.getSymbol() == null || tick.getTime() == null || !priced) {
        throw malformed(
            "a tick needs '%s', '%s' and '%s'"
                .formatted(
                    dialect.nameOf("symbol"), dialect.nameOf("time"), dialect.nameOf("price")));
      }
      return SizedTick.of(tick, size);
    } catch (JsonProcessingException e) {
      throw malformed("neither Avro nor valid JSON: " + e.getOriginalMessage());
    } catch (IOException e) {
      throw malformed("neither Avro nor text");
    }
  }

  private static double price(JsonParser json) throws IOException, BadTickException {
    return json.currentToken().isNumeric() ? json.getDoubleValue() : price(json.getText());
  }

  /** A size that is no number is none, and its price still counts. */
  private static double size(JsonParser json) throws IOException {
    if (json.currentToken().isNumeric()) {
      return json.getDoubleValue();
    }
    return Decimals.parse(json.skipChildren().getText()).orElse(Double.NaN);
  }

  static double price(String text) throws BadTickException {
    return Decimals.parse(text).orElseThrow(() -> malformed("'price' must be a number"));
  }

  static Instant time(JsonParser json) throws IOException, BadTickException {
    if (json.currentToken() == JsonToken.VALUE_NUMBER_INT) {
      return ofEpoch(json.getLongValue());
    } else if (json.currentToken() == JsonToken.VALUE_NUMBER_FLOAT) {
      return ofFraction(json.getDoubleValue());
    }
    try {
      String text = json.getText().replace(' ', 'T');
      if (text.indexOf('T') < 0) {
        return LocalDate.parse(text).atStartOfDay().toInstant(ZoneOffset.UTC);
      }
      TemporalAccessor time =
          DateTimeFormatter.ISO_DATE_TIME.parseBest(
              text, OffsetDateTime::from, LocalDateTime::from);
      return time instanceof OffsetDateTime zoned
          ? zoned.toInstant()
          : LocalDateTime.from(time).toInstant(ZoneOffset.UTC);
    } catch (DateTimeException e) {
      throw malformed("'time' must be ISO 8601, such as 2026-01-05T14:30:00Z, or a number");
    }
  }

  /** A double holds a present time to a quarter of a microsecond, so that is rounded off. */
  private static Instant ofFraction(double count) throws BadTickException {
    require(count >= 0, "write a time before 1970 in ISO 8601");
    long whole = (long) count;
    double microsPerUnit = whole < LEAST_MILLIS ? 1e6 : whole < 1000 * LEAST_MILLIS ? 1e3 : 0;
    require(whole < Long.MAX_VALUE, "'time' is too large");
    return ofEpoch(whole).plusNanos(1000 * Math.round((count - (double) whole) * microsPerUnit));
  }

  static Instant ofEpoch(long count) throws BadTickException {
    require(count >= 0, "write a time before 1970 in ISO 8601");
    if (count < LEAST_MILLIS) {
      return Instant.ofEpochSecond(count);
    }
    if (count < 100_000_000_000_000L) {
      return Instant.ofEpochMilli(count);
    }
    return ofMicros(count < 100_000_000_000_000_000L ? count : count / 1000);
  }

  private static void require(boolean holds, String otherwise) throws BadTickException {
    if (!holds) {
      throw malformed(otherwise);
    }
  }
}
