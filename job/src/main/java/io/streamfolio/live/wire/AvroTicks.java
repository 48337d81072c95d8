package io.streamfolio.live.wire;

import static io.streamfolio.live.wire.BadTickException.malformed;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import io.streamfolio.BadInputException;
import io.streamfolio.avro.Tick;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Instant;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.avro.AvroRuntimeException;
import org.apache.avro.Schema;
import org.apache.avro.SchemaNormalization;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.io.BinaryDecoder;
import org.apache.avro.io.DecoderFactory;

/**
 * Decodes ticks in single-object encoding, written with our schema or with one that adds, renames
 * or reorders fields. Avro's own reader would allocate whatever length a damaged message claims.
 */
public final class AvroTicks {
  private static final int HEADER_BYTES = 10;

  private enum Step {
    SYMBOL,
    MILLIS,
    MICROS,
    NANOS,
    /** A fingerprint leaves logical types out, so schemas in different units can share one. */
    TIME_BY_SIZE,
    PRICE,
    SEQUENCE,
    SKIP
  }

  private static final Map<String, Step> STEPS =
      Map.of(
          "symbol: string", Step.SYMBOL,
          "time: timestamp-millis", Step.MILLIS,
          "time: timestamp-micros", Step.MICROS,
          "time: timestamp-nanos", Step.NANOS,
          "price: double", Step.PRICE,
          "sequence: long", Step.SEQUENCE);

  private record Writer(long fingerprint, List<Schema.Field> fields, List<Step> steps) {}

  private final List<Writer> writers = new ArrayList<>();
  private final byte[] name = new byte[Message.MOST_BYTES];
  private BinaryDecoder decoder = DecoderFactory.get().binaryDecoder(new byte[0], null);

  public AvroTicks(TickDialect dialect) {
    add(Tick.getClassSchema(), new TickDialect(List.of(), Map.of()));
    for (String schema : dialect.schemas()) {
      try {
        add(new Schema.Parser().parse(schema), dialect);
      } catch (AvroRuntimeException e) {
        throw new BadInputException("not an Avro record schema: " + e.getMessage(), e);
      }
    }
  }

  private void add(Schema schema, TickDialect dialect) {
    for (String field : List.of("symbol", "time", "price")) {
      if (schema.getField(dialect.nameOf(field)) == null) {
        throw new BadInputException(
            "a tick schema needs the field '%s'; add it, or give its name under tick-fields"
                .formatted(dialect.nameOf(field)));
      }
    }
    Map<String, String> ours = dialect.fields();
    List<Step> steps = new ArrayList<>();
    for (Schema.Field field : schema.getFields()) {
      String meaning = ours.get(field.name());
      steps.add(meaning == null ? Step.SKIP : step(meaning, field));
    }
    long fingerprint = SchemaNormalization.parsingFingerprint64(schema);
    for (Writer known : writers) {
      if (known.fingerprint == fingerprint) {
        merge(steps, known.steps);
        return;
      }
    }
    writers.add(new Writer(fingerprint, schema.getFields(), steps));
  }

  private static void merge(List<Step> steps, List<Step> known) {
    Set<Step> times = EnumSet.range(Step.MILLIS, Step.TIME_BY_SIZE);
    for (int i = 0; i < steps.size(); i++) {
      if (steps.get(i) != known.get(i) && times.contains(known.get(i))) {
        known.set(i, Step.TIME_BY_SIZE);
      }
    }
  }

  private static Step step(String meaning, Schema.Field field) {
    Schema type = field.schema();
    String kind =
        type.getLogicalType() == null ? type.getType().getName() : type.getLogicalType().getName();
    Step step = STEPS.get(meaning + ": " + kind);
    if (step == null) {
      throw new BadInputException(
          "the field '%s' of a tick schema cannot be %s; use %s"
              .formatted(
                  field.name(),
                  kind,
                  STEPS.keySet().stream()
                      .filter(key -> key.startsWith(meaning))
                      .map(key -> key.substring(meaning.length() + 2))
                      .sorted()
                      .collect(joining(" or "))));
    }
    return step;
  }

  Tick decode(byte[] message) throws BadTickException {
    if (message.length < HEADER_BYTES) {
      throw malformed("the Avro header is cut short");
    }
    long fingerprint = ByteBuffer.wrap(message).order(ByteOrder.LITTLE_ENDIAN).getLong(2);
    for (int i = 0; i < writers.size(); i++) {
      if (writers.get(i).fingerprint == fingerprint) {
        try {
          return read(writers.get(i), message);
        } catch (IOException | RuntimeException e) {
          throw malformed("the Avro record is cut short or damaged");
        }
      }
    }
    throw malformed(
        "unknown Avro schema %016x; list its file under tick-schemas".formatted(fingerprint));
  }

  private Tick read(Writer writer, byte[] message) throws IOException, BadTickException {
    decoder =
        DecoderFactory.get()
            .binaryDecoder(message, HEADER_BYTES, message.length - HEADER_BYTES, decoder);
    Tick tick = new Tick();
    for (int i = 0; i < writer.steps.size(); i++) {
      switch (writer.steps.get(i)) {
        case SYMBOL -> {
          int length = decoder.readInt();
          decoder.readFixed(name, 0, length);
          tick.setSymbol(new String(name, 0, length, UTF_8));
        }
        case MILLIS -> tick.setTime(Instant.ofEpochMilli(decoder.readLong()));
        case MICROS -> tick.setTime(TickDecoder.ofMicros(decoder.readLong()));
        case NANOS -> tick.setTime(TickDecoder.ofMicros(Math.floorDiv(decoder.readLong(), 1000)));
        case TIME_BY_SIZE -> tick.setTime(bySize(decoder.readLong()));
        case PRICE -> tick.setPrice(decoder.readDouble());
        case SEQUENCE -> tick.setSequence(decoder.readLong());
        case SKIP -> GenericDatumReader.skip(writer.fields.get(i).schema(), decoder);
      }
    }
    if (!decoder.isEnd()) {
      throw malformed("more bytes follow the Avro record");
    }
    return tick;
  }

  private static Instant bySize(long count) throws BadTickException {
    if (count < TickDecoder.LEAST_MILLIS) {
      throw malformed(
          "the unit of a time before 1973 cannot be told; give this schema a name of its own");
    }
    return TickDecoder.ofEpoch(count);
  }
}
