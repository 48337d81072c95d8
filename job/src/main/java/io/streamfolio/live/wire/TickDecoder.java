package io.streamfolio.live.wire;

import static io.streamfolio.live.wire.BadTickException.malformed;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadFeature;
import io.streamfolio.avro.Tick;
import java.io.IOException;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.temporal.TemporalAccessor;
import java.util.List;

/** Turns a message, Avro or JSON, into a valid tick. Nothing carries over to the next message. */
public final class TickDecoder {
  private static final JsonFactory JSON =
      JsonFactory.builder().enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION).build();

  private static final long FIRST_SECOND = Instant.parse("0001-01-01T00:00:00Z").getEpochSecond();
  private static final long LAST_SECOND = Instant.parse("9999-12-31T23:59:59Z").getEpochSecond();

  private final AvroTicks avro;

  public TickDecoder(List<String> schemas) {
    avro = new AvroTicks(schemas);
  }

  public Tick decode(Message message) throws BadTickException {
    if (message.size() > Message.MOST_BYTES) {
      throw new BadTickException(
          Reason.OVERSIZED, message.size() + " bytes; a tick has at most " + Message.MOST_BYTES);
    }
    byte[] payload = message.payload();
    Tick tick = Encoding.isAvro(payload) ? avro.decode(payload) : json(payload);
    if (tick.getSymbol().isEmpty()) {
      throw malformed("the symbol is empty");
    }
    long second = tick.getTime().getEpochSecond();
    if (second < FIRST_SECOND || second > LAST_SECOND) {
      throw new BadTickException(
          second < 0 ? Reason.MALFORMED : Reason.FUTURE, "the time is outside the years 1 to 9999");
    }
    if (!Double.isFinite(tick.getPrice())) {
      throw malformed("the price of " + tick.getSymbol() + " is " + tick.getPrice());
    }
    if (tick.getPrice() <= 0) {
      throw new BadTickException(
          Reason.NON_POSITIVE, "the price of " + tick.getSymbol() + " is " + tick.getPrice());
    }
    return tick;
  }

  static Instant ofMicros(long micros) {
    return Instant.ofEpochSecond(
        Math.floorDiv(micros, 1_000_000), Math.floorMod(micros, 1_000_000) * 1000L);
  }

  private static Tick json(byte[] payload) throws BadTickException {
    try (JsonParser json = JSON.createParser(payload)) {
      if (json.nextToken() != JsonToken.START_OBJECT) {
        throw malformed("neither a JSON object nor Avro in single-object encoding");
      }
      Tick tick = new Tick();
      boolean priced = false;
      for (String key = json.nextFieldName(); key != null; key = json.nextFieldName()) {
        JsonToken value = json.nextToken();
        switch (key) {
          case "symbol" -> {
            require(value == JsonToken.VALUE_STRING, "'symbol' must be a string");
            tick.setSymbol(json.getText());
          }
          case "time" -> tick.setTime(time(json));
          case "price" -> {
            require(value.isNumeric(), "'price' must be a number");
            tick.setPrice(json.getDoubleValue());
            priced = true;
          }
          case "sequence" -> {
            require(value == JsonToken.VALUE_NUMBER_INT, "'sequence' must be a whole number");
            tick.setSequence(json.getLongValue());
          }
          default -> json.skipChildren();
        }
      }
      require(json.nextToken() == null, "more follows the JSON object; send one tick a message");
      require(
          tick.getSymbol() != null && tick.getTime() != null && priced,
          "a tick needs 'symbol', 'time' and 'price'");
      return tick;
    } catch (JsonProcessingException e) {
      throw malformed("neither Avro nor valid JSON: " + e.getOriginalMessage());
    } catch (IOException e) {
      throw malformed("neither Avro nor text");
    }
  }

  private static Instant time(JsonParser json) throws IOException, BadTickException {
    if (json.currentToken() == JsonToken.VALUE_NUMBER_INT) {
      return ofEpoch(json.getLongValue());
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
      throw malformed("'time' must be ISO 8601, such as 2026-01-05T14:30:00Z, or a whole number");
    }
  }

  /** From 1973 to 5138, the size of a count since the epoch leaves no doubt about its unit. */
  private static Instant ofEpoch(long count) throws BadTickException {
    require(count >= 0, "write a time before 1970 in ISO 8601");
    if (count < 100_000_000_000L) {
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
