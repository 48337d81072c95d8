package io.streamfolio.live.wire;

import static io.streamfolio.live.wire.BadTickException.malformed;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import io.streamfolio.BadInputException;
import io.streamfolio.avro.MarketEvent;
import io.streamfolio.market.Action;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import org.apache.avro.AvroRuntimeException;
import org.apache.avro.Schema;
import org.apache.avro.SchemaNormalization;
import org.apache.avro.io.BinaryDecoder;
import org.apache.avro.io.DecoderFactory;

/** Turns a message of the events topic, Avro or JSON, into an action. */
public final class EventDecoder {

  private static final List<String> FIELDS = List.of("kind", "symbol", "value");
  private static final String NEEDED = "an event needs 'kind', 'symbol', 'time' and 'value'";

  private final IntFunction<Optional<Registry.Entry>> registry;

  /** Takes a registry that waits out an outage. */
  public EventDecoder(IntFunction<Optional<Registry.Entry>> registry) {
    this.registry = registry;
  }

  public Action decode(Message message) throws BadTickException {
    byte[] payload = message.payload();
    if (message.size() > Message.MOST_BYTES) {
      throw new BadTickException(
          Reason.OVERSIZED, message.size() + " bytes; an event has at most " + Message.MOST_BYTES);
    } else if (Encoding.isAvro(payload)) {
      return avro(payload);
    } else if (!Framing.isConfluent(payload)) {
      return json(payload, 0);
    }
    int id = ByteBuffer.wrap(payload).getInt(1);
    Registry.Entry entry =
        registry
            .apply(id)
            .orElseThrow(
                () ->
                    malformed(
                        "schema id " + id + " is unknown; give a schema-registry that has it"));
    if (entry.type().equals("JSON")) {
      return json(payload, Framing.CONFLUENT_HEADER);
    }
    try {
      return avro(Framing.singleObject(payload, new Schema.Parser().parse(entry.schema())));
    } catch (AvroRuntimeException e) {
      throw malformed("schema id " + id + " is not that of MarketEvent.avsc");
    }
  }

  private static Action avro(byte[] message) throws BadTickException {
    long ours = SchemaNormalization.parsingFingerprint64(MarketEvent.getClassSchema());
    ByteBuffer bytes = ByteBuffer.wrap(message).order(ByteOrder.LITTLE_ENDIAN);
    if (message.length < Framing.AVRO_HEADER || bytes.getLong(2) != ours) {
      throw malformed("the Avro schema is not MarketEvent.avsc; use that, or send JSON");
    }
    // By hand, as Avro's own reader would set aside whatever length a string claims.
    BinaryDecoder in =
        DecoderFactory.get()
            .binaryDecoder(
                message, Framing.AVRO_HEADER, message.length - Framing.AVRO_HEADER, null);
    try {
      String kind = text(in);
      String symbol = text(in);
      Instant time = TickDecoder.ofMicros(in.readLong());
      String value = in.readIndex() == 0 ? Double.toString(in.readDouble()) : text(in);
      if (!in.isEnd()) {
        throw malformed("more follows the Avro record; send one event a message");
      }
      return action(time, symbol, kind, value);
    } catch (IOException | AvroRuntimeException e) {
      throw malformed("the Avro record is cut short or damaged");
    }
  }

  private static String text(BinaryDecoder in) throws IOException {
    long length = in.readLong();
    if (length < 0 || length > Message.MOST_BYTES) {
      throw new IOException("a string of " + length + " bytes");
    }
    byte[] bytes = new byte[(int) length];
    in.readFixed(bytes);
    return new String(bytes, UTF_8);
  }

  private static Action json(byte[] payload, int header) throws BadTickException {
    try (JsonParser json =
        TickDecoder.JSON.createParser(payload, header, payload.length - header)) {
      if (json.nextToken() != JsonToken.START_OBJECT) {
        throw malformed("neither a JSON object nor Avro in single-object encoding");
      }
      Instant time = null;
      String[] texts = new String[FIELDS.size()];
      for (String key = json.nextFieldName(); key != null; key = json.nextFieldName()) {
        JsonToken value = json.nextToken();
        if (key.equals("time")) {
          time = TickDecoder.time(json);
        } else if (FIELDS.contains(key) && (value == JsonToken.VALUE_STRING || value.isNumeric())) {
          texts[FIELDS.indexOf(key)] = json.getText();
        }
        json.skipChildren();
      }
      if (json.nextToken() != null) {
        throw malformed("more follows the JSON object; send one event a message");
      } else if (time == null || Arrays.asList(texts).contains(null)) {
        throw malformed(NEEDED);
      }
      return action(time, texts[1], texts[0], texts[2]);
    } catch (JsonProcessingException e) {
      throw malformed("neither Avro nor valid JSON: " + e.getOriginalMessage());
    } catch (IOException e) {
      throw malformed("neither Avro nor text");
    }
  }

  private static Action action(Instant time, String symbol, String kind, String value)
      throws BadTickException {
    TickDecoder.requireInRange(time);
    try {
      return Action.parse(time.toEpochMilli(), symbol, kind, value);
    } catch (BadInputException e) {
      throw malformed(String.valueOf(e.getMessage()));
    }
  }
}
