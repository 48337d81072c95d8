package io.streamfolio.live.wire;

import static io.streamfolio.live.wire.BadTickException.malformed;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import io.streamfolio.BadInputException;
import io.streamfolio.avro.Tick;
import io.streamfolio.avro.Trade;
import io.streamfolio.numerics.Decimals;
import io.streamfolio.operators.SizedTick;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Instant;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.avro.AvroRuntimeException;
import org.apache.avro.LogicalTypes;
import org.apache.avro.Schema;
import org.apache.avro.SchemaNormalization;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.io.BinaryDecoder;
import org.apache.avro.io.DecoderFactory;
import org.jspecify.annotations.Nullable;

/**
 * Reads ticks of one Avro schema, which may add, rename or reorder fields. Avro's own reader would
 * allocate whatever length a damaged message claims.
 */
final class TickSchema {
  private enum Step {
    SYMBOL,
    MILLIS,
    MICROS,
    NANOS,
    /** For a plain number, and for schemas in different units that share a fingerprint. */
    TIME_BY_SIZE,
    PRICE,
    PRICE_AS_TEXT,
    PRICE_AS_DECIMAL,
    SEQUENCE,
    SIZE,
    SKIP
  }

  private static final Map<String, Step> STEPS =
      Map.of(
          "symbol: string", Step.SYMBOL,
          "time: timestamp-millis", Step.MILLIS,
          "time: timestamp-micros", Step.MICROS,
          "time: timestamp-nanos", Step.NANOS,
          "time: long", Step.TIME_BY_SIZE,
          "price: double", Step.PRICE,
          "price: string", Step.PRICE_AS_TEXT,
          "price: decimal", Step.PRICE_AS_DECIMAL,
          "sequence: int", Step.SEQUENCE,
          "sequence: long", Step.SEQUENCE);

  private static final Set<String> SIZES =
      Set.of("int", "long", "float", "double", "string", "decimal");

  /** How a field is read. If it may be null, {@code branch} is that of its value, and else -1. */
  private record Field(String name, Step step, Schema type, int branch) {}

  final long fingerprint;
  private final List<Field> fields = new ArrayList<>();
  private final byte[] buffer = new byte[Message.MOST_BYTES];
  private BinaryDecoder decoder = DecoderFactory.get().binaryDecoder(new byte[0], null);

  /** Of the tick that is being read. */
  private double size;

  /**
   * Parses a schema.
   *
   * @throws BadInputException if it is no schema of ticks
   */
  TickSchema(String text, TickDialect dialect) {
    try {
      Schema schema = new Schema.Parser().parse(text);
      TickDialect names =
          schema.equals(Tick.getClassSchema()) || schema.equals(Trade.getClassSchema())
              ? TickDialect.OURS
              : dialect;
      for (String field : List.of("symbol", "time", "price")) {
        if (schema.getField(names.nameOf(field)) == null) {
          throw new BadInputException(
              "a tick schema needs the field '%s'; add it, or give its name under tick-fields"
                  .formatted(names.nameOf(field)));
        }
      }
      Map<String, String> meanings = names.fields();
      schema.getFields().forEach(field -> fields.add(field(meanings.get(field.name()), field)));
      fingerprint = SchemaNormalization.parsingFingerprint64(schema);
    } catch (AvroRuntimeException | NullPointerException e) {
      // Avro's parser ends in the second where a name is not defined.
      throw new BadInputException("not an Avro record schema: " + e.getMessage(), e);
    }
  }

  private static Field field(@Nullable String meaning, Schema.Field field) {
    Schema type = field.schema();
    if (meaning == null) {
      return new Field(field.name(), Step.SKIP, type, -1);
    }
    int branch = -1;
    if (type.isUnion() && type.getTypes().size() == 2 && type.isNullable()) {
      branch = type.getTypes().get(0).isNullable() ? 1 : 0;
      type = type.getTypes().get(branch);
    }
    String kind =
        type.getLogicalType() == null ? type.getType().getName() : type.getLogicalType().getName();
    if (meaning.equals("size")) {
      return SIZES.contains(kind)
          ? new Field(field.name(), Step.SIZE, type, branch)
          : field(null, field);
    }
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
    return new Field(field.name(), step, type, branch);
  }

  /** Also stands for another schema of this fingerprint, which leaves logical types out. */
  void merge(TickSchema other) {
    Set<Step> times = EnumSet.range(Step.MILLIS, Step.TIME_BY_SIZE);
    for (int i = 0; i < fields.size(); i++) {
      Field field = fields.get(i);
      Field theirs = other.fields.get(i);
      if (field.step != theirs.step && times.contains(field.step)) {
        fields.set(i, new Field(field.name, Step.TIME_BY_SIZE, field.type, field.branch));
      } else if (field.type.getLogicalType() instanceof LogicalTypes.Decimal
          && field.step != Step.SKIP
          && field.step == theirs.step
          && scale(field) != scale(theirs)) {
        throw new BadInputException(
            "two tick schemas differ only in the scale of '%s'; give one a name of its own"
                .formatted(field.name));
      }
    }
  }

  private static int scale(Field decimal) {
    return ((LogicalTypes.Decimal) decimal.type.getLogicalType()).getScale();
  }

  Tick decode(byte[] message, int header) throws BadTickException {
    decoder = DecoderFactory.get().binaryDecoder(message, header, message.length - header, decoder);
    Tick tick = new Tick();
    size = Double.NaN;
    try {
      for (int i = 0; i < fields.size(); i++) {
        Field field = fields.get(i);
        if (field.branch < 0 || decoder.readIndex() == field.branch) {
          read(field, tick);
        } else if (field.step != Step.SEQUENCE && field.step != Step.SIZE) {
          throw malformed("'" + field.name + "' is null");
        }
      }
      if (!decoder.isEnd()) {
        throw malformed("more bytes follow the Avro record");
      }
    } catch (IOException | RuntimeException e) {
      throw malformed("the Avro record is cut short or damaged");
    }
    return SizedTick.of(tick, size);
  }

  private void read(Field field, Tick tick) throws IOException, BadTickException {
    switch (field.step) {
      case SYMBOL -> tick.setSymbol(text());
      case MILLIS -> tick.setTime(Instant.ofEpochMilli(decoder.readLong()));
      case MICROS -> tick.setTime(TickDecoder.ofMicros(decoder.readLong()));
      case NANOS -> tick.setTime(TickDecoder.ofMicros(Math.floorDiv(decoder.readLong(), 1000)));
      case TIME_BY_SIZE -> tick.setTime(bySize(decoder.readLong()));
      case PRICE -> tick.setPrice(decoder.readDouble());
      case PRICE_AS_TEXT -> tick.setPrice(TickDecoder.price(text()));
      case PRICE_AS_DECIMAL -> tick.setPrice(decimal(field));
      case SIZE -> size = size(field);
      case SEQUENCE -> tick.setSequence(decoder.readLong());
      case SKIP -> GenericDatumReader.skip(field.type, decoder);
    }
  }

  private double decimal(Field field) throws IOException {
    boolean fixed = field.type.getType() == Schema.Type.FIXED;
    int length = fixed ? field.type.getFixedSize() : decoder.readInt();
    decoder.readFixed(buffer, 0, length);
    // By way of text, as a file's number is read, so that it rounds to the same bits.
    return Double.parseDouble(
        new BigDecimal(new BigInteger(buffer, 0, length), scale(field)).toString());
  }

  private double size(Field field) throws IOException {
    return switch (field.type.getType()) {
      case INT, LONG -> (double) decoder.readLong();
      case FLOAT -> decoder.readFloat();
      case DOUBLE -> decoder.readDouble();
      case STRING -> Decimals.parse(text()).orElse(Double.NaN);
      default -> decimal(field);
    };
  }

  private String text() throws IOException {
    int length = decoder.readInt();
    decoder.readFixed(buffer, 0, length);
    return new String(buffer, 0, length, UTF_8);
  }

  private static Instant bySize(long count) throws BadTickException {
    if (count < TickDecoder.LEAST_MILLIS) {
      throw malformed(
          "the unit of this time cannot be told from its size; give its schema a timestamp type,"
              + " and a name of its own");
    }
    return TickDecoder.ofEpoch(count);
  }
}
