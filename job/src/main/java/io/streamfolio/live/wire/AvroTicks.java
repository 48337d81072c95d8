package io.streamfolio.live.wire;

import static io.streamfolio.live.wire.BadTickException.malformed;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.streamfolio.BadInputException;
import io.streamfolio.avro.Tick;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import org.apache.avro.AvroRuntimeException;
import org.apache.avro.Schema;
import org.apache.avro.SchemaNormalization;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.io.BinaryDecoder;
import org.apache.avro.io.DecoderFactory;

/**
 * Decodes ticks in single-object encoding, written with our schema or with one that adds or
 * reorders fields. Avro's own reader would allocate whatever length a damaged message claims.
 */
public final class AvroTicks {
  private static final int HEADER_BYTES = 10;

  private enum Step {
    SYMBOL,
    TIME,
    PRICE,
    SEQUENCE,
    SKIP
  }

  private record Writer(long fingerprint, List<Schema.Field> fields, List<Step> steps) {}

  private final List<Writer> writers = new ArrayList<>();
  private final byte[] name = new byte[Message.MOST_BYTES];
  private BinaryDecoder decoder = DecoderFactory.get().binaryDecoder(new byte[0], null);

  /** Takes the text of the other schemas that producers use. */
  public AvroTicks(List<String> schemas) {
    writers.add(writer(Tick.getClassSchema()));
    for (String schema : schemas) {
      try {
        writers.add(writer(new Schema.Parser().parse(schema)));
      } catch (AvroRuntimeException e) {
        throw new BadInputException("not an Avro record schema: " + e.getMessage(), e);
      }
    }
  }

  private static Writer writer(Schema schema) {
    for (Schema.Field ours : Tick.getClassSchema().getFields()) {
      Schema.Field theirs = schema.getField(ours.name());
      if (theirs == null ? !ours.hasDefaultValue() : !kind(theirs).equals(kind(ours))) {
        throw new BadInputException(
            "a tick schema must keep the field '%s' as %s".formatted(ours.name(), kind(ours)));
      }
    }
    return new Writer(
        SchemaNormalization.parsingFingerprint64(schema),
        schema.getFields(),
        schema.getFields().stream().map(AvroTicks::step).toList());
  }

  private static String kind(Schema.Field field) {
    Schema type = field.schema();
    return type.getType().getName()
        + (type.getLogicalType() == null ? "" : ", " + type.getLogicalType().getName());
  }

  private static Step step(Schema.Field field) {
    return switch (field.name()) {
      case "symbol" -> Step.SYMBOL;
      case "time" -> Step.TIME;
      case "price" -> Step.PRICE;
      case "sequence" -> Step.SEQUENCE;
      default -> Step.SKIP;
    };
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
        case TIME -> tick.setTime(TickDecoder.ofMicros(decoder.readLong()));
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
}
