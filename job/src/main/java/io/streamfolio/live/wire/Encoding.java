package io.streamfolio.live.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.core.util.ByteArrayBuilder;
import io.streamfolio.avro.Allocation;
import io.streamfolio.avro.Rejection;
import io.streamfolio.avro.Tick;
import io.streamfolio.avro.Trade;
import io.streamfolio.input.cell.Timeline;
import io.streamfolio.operators.SizedTick;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import org.apache.avro.message.BinaryMessageEncoder;

/** How messages are written: in Avro's single-object encoding, or as one line of plain JSON. */
public enum Encoding {
  AVRO,
  JSON;

  private static final JsonFactory FACTORY =
      JsonFactory.builder().enable(StreamWriteFeature.USE_FAST_DOUBLE_WRITER).build();

  private interface Fields {
    void write(JsonGenerator json) throws IOException;
  }

  /** Single-object encoding starts with a marker that no JSON text can start with. */
  public static boolean isAvro(byte[] message) {
    return message.length >= 2 && message[0] == (byte) 0xC3 && message[1] == 1;
  }

  public byte[] encode(Tick tick) {
    double size = SizedTick.sizeOf(tick);
    if (this == AVRO) {
      return Double.isNaN(size)
          ? avro(Tick.getEncoder(), tick)
          : avro(
              Trade.getEncoder(),
              new Trade(
                  tick.getSymbol(), tick.getTime(), tick.getPrice(), tick.getSequence(), size));
    }
    return json(
        json -> {
          json.writeStringField("symbol", tick.getSymbol());
          json.writeStringField("time", tick.getTime().toString());
          json.writeNumberField("price", tick.getPrice());
          json.writeNumberField("sequence", tick.getSequence());
          if (!Double.isNaN(size)) {
            json.writeNumberField("size", size);
          }
        });
  }

  public byte[] encode(Allocation allocation) {
    if (this == AVRO) {
      return AllocationWriter.encode(allocation);
    }
    Timeline timeline =
        allocation.getBarMillis() % 86_400_000 == 0 ? Timeline.DATES : Timeline.INSTANTS;
    return json(
        json -> {
          json.writeStringField("portfolio", allocation.getPortfolio());
          json.writeStringField("time", timeline.label(allocation.getTime().toEpochMilli()));
          json.writeNumberField("barMillis", allocation.getBarMillis());
          json.writeNumberField("sequence", allocation.getSequence());
          json.writeStringField("strategy", allocation.getStrategy());
          json.writeStringField("status", allocation.getStatus());
          numbers(json, "weights", allocation.getWeights());
          numbers(json, "trades", allocation.getTrades());
          numbers(json, "performance", allocation.getPerformance());
          numbers(json, "diagnostics", allocation.getDiagnostics());
          numbers(json, "orders", allocation.getOrders());
          numbers(json, "holdings", allocation.getHoldings());
          numbers(json, "prices", allocation.getPrices());
          json.writeObjectFieldStart("priceAges");
          for (Map.Entry<String, Long> age : allocation.getPriceAges().entrySet()) {
            json.writeNumberField(age.getKey(), age.getValue());
          }
          json.writeEndObject();
          names(json, "frozen", allocation.getFrozen());
          names(json, "doubted", allocation.getDoubted());
          numbers(json, "breaches", allocation.getBreaches());
          json.writeStringField(
              "expires",
              allocation.getExpires() == null ? null : allocation.getExpires().toString());
          json.writeStringField("job", allocation.getJob());
          json.writeStringField("configuration", allocation.getConfiguration());
        });
  }

  public byte[] encode(Rejection rejection) {
    if (this == AVRO) {
      return avro(Rejection.getEncoder(), rejection);
    }
    return json(
        json -> {
          json.writeStringField("reason", rejection.getReason());
          json.writeStringField("detail", rejection.getDetail());
          if (rejection.getPortfolio() != null) {
            json.writeStringField("portfolio", rejection.getPortfolio());
          }
          if (rejection.getPartition() != null) {
            json.writeNumberField("partition", rejection.getPartition());
            json.writeNumberField("offset", rejection.getOffset());
          }
          if (rejection.getPayload() != null) {
            ByteBuffer payload = Base64.getEncoder().encode(rejection.getPayload().duplicate());
            json.writeStringField("payload", UTF_8.decode(payload).toString());
          }
        });
  }

  private static void numbers(JsonGenerator json, String name, Map<String, Double> numbers)
      throws IOException {
    json.writeObjectFieldStart(name);
    for (Map.Entry<String, Double> number : numbers.entrySet()) {
      json.writeNumberField(number.getKey(), number.getValue());
    }
    json.writeEndObject();
  }

  private static void names(JsonGenerator json, String name, List<String> names)
      throws IOException {
    json.writeFieldName(name);
    json.writeArray(names.toArray(String[]::new), 0, names.size());
  }

  private static byte[] json(Fields fields) {
    ByteArrayBuilder bytes = new ByteArrayBuilder();
    try (JsonGenerator json = FACTORY.createGenerator(bytes)) {
      json.writeStartObject();
      fields.write(json);
      json.writeEndObject();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  private static <T> byte[] avro(BinaryMessageEncoder<T> encoder, T value) {
    // Avro writes a few bytes at a time, and a ByteArrayOutputStream would lock for each.
    ByteArrayBuilder bytes = new ByteArrayBuilder();
    try {
      encoder.encode(value, bytes);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }
}
