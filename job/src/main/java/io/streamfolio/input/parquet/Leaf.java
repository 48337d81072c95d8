package io.streamfolio.input.parquet;

import static java.util.Objects.requireNonNullElse;

import io.streamfolio.BadInputException;
import io.streamfolio.input.cell.Cells;
import io.streamfolio.input.cell.Stamp;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.Period;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.zone.ZoneRules;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.format.ConvertedType;
import org.apache.parquet.format.FieldRepetitionType;
import org.apache.parquet.format.LogicalType;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.TimeUnit;
import org.apache.parquet.format.Type;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.schema.PrimitiveType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.parquet.schema.Type.Repetition;
import org.jspecify.annotations.Nullable;

/** A column that is no list and no group, and how its values become cells. */
final class Leaf {
  private static final long JULIAN_1970 = 2_440_588;
  private static final double[] POWERS =
      IntStream.rangeClosed(0, 22).mapToDouble(k -> Double.parseDouble("1e" + k)).toArray();

  private interface Converter {
    void add(ColumnReader value, Cells cells);
  }

  /** Its place among all of a row group's columns. */
  final int chunk;

  final String name;
  final ColumnDescriptor descriptor;
  private final SchemaElement element;
  private final ZoneRules zone;
  private final @Nullable Period period;
  private final Converter converter;
  private final Map<Binary, char[]> texts = new HashMap<>();

  Leaf(SchemaElement element, int chunk, Frame frame) {
    this.element = element;
    this.chunk = chunk;
    name = element.getName();
    zone = frame.zoneOf(name).getRules();
    period = frame.periodOf(name);
    boolean optional = element.getRepetition_type() == FieldRepetitionType.OPTIONAL;
    PrimitiveTypeName physical =
        element.getType() == Type.BYTE_ARRAY
            ? PrimitiveTypeName.BINARY
            : PrimitiveTypeName.valueOf(element.getType().name());
    PrimitiveType type =
        new PrimitiveType(
            optional ? Repetition.OPTIONAL : Repetition.REQUIRED,
            physical,
            element.getType_length(),
            name);
    descriptor = new ColumnDescriptor(new String[] {name}, type, 0, optional ? 1 : 0);
    converter =
        converter(
            requireNonNullElse(element.getLogicalType(), new LogicalType()),
            element.getConverted_type());
  }

  /** Whether it holds plain whole numbers. */
  boolean isInteger() {
    LogicalType logical = element.getLogicalType();
    return element.getType() == Type.INT64
        && period == null
        && (logical == null || logical.isSetINTEGER());
  }

  void add(ColumnReader value, Cells cells) {
    if (value.getCurrentDefinitionLevel() < descriptor.getMaxDefinitionLevel()) {
      cells.add("", false);
    } else {
      converter.add(value, cells);
    }
    value.consume();
  }

  private long whole(ColumnReader value) {
    return element.getType() == Type.INT32 ? value.getInteger() : value.getLong();
  }

  private Converter converter(LogicalType logical, @Nullable ConvertedType former) {
    Period step = period;
    if (step != null) {
      return (value, cells) -> {
        LocalDate start = LocalDate.EPOCH.plus(step.multipliedBy(Math.toIntExact(whole(value))));
        cells.addTime(start.toEpochDay() * Stamp.DAY, Cells.NO_CLOCK);
      };
    } else if (logical.isSetDECIMAL() || former == ConvertedType.DECIMAL) {
      return decimal(logical.isSetDECIMAL() ? logical.getDECIMAL().getScale() : element.getScale());
    } else if (logical.isSetDATE() || former == ConvertedType.DATE) {
      return (value, cells) ->
          cells.addTime(Math.multiplyExact(whole(value), Stamp.DAY), Cells.NO_CLOCK);
    } else if (logical.isSetTIMESTAMP()) {
      return timestamp(
          nanosOf(logical.getTIMESTAMP().getUnit()), logical.getTIMESTAMP().isIsAdjustedToUTC());
    } else if (former == ConvertedType.TIMESTAMP_MILLIS
        || former == ConvertedType.TIMESTAMP_MICROS) {
      return timestamp(former == ConvertedType.TIMESTAMP_MILLIS ? 1_000_000 : 1000, true);
    } else if (logical.isSetTIME()
        || former == ConvertedType.TIME_MILLIS
        || former == ConvertedType.TIME_MICROS) {
      long nanos =
          logical.isSetTIME()
              ? nanosOf(logical.getTIME().getUnit())
              : former == ConvertedType.TIME_MILLIS ? 1_000_000 : 1000;
      return (value, cells) ->
          cells.add(
              DateTimeFormatter.ISO_LOCAL_TIME.format(LocalTime.ofNanoOfDay(whole(value) * nanos)),
              true);
    } else if (logical.isSetFLOAT16()) {
      throw new BadInputException(
          "has half-precision numbers in '"
              + name
              + "', too coarse for returns. Write them as doubles.");
    }
    return switch (element.getType()) {
      case BOOLEAN -> (value, cells) -> cells.add(Boolean.toString(value.getBoolean()), false);
      case INT32 ->
          former == ConvertedType.UINT_32
              ? (value, cells) -> cells.addWhole(Integer.toUnsignedLong(value.getInteger()))
              : (value, cells) -> cells.addWhole(value.getInteger());
      case INT64 -> (value, cells) -> cells.addWhole(value.getLong());
      case FLOAT -> (value, cells) -> cells.addNumber(shortest(value.getFloat()));
      case DOUBLE -> (value, cells) -> cells.addNumber(value.getDouble());
      case INT96 -> this::int96;
      case BYTE_ARRAY, FIXED_LEN_BYTE_ARRAY -> this::text;
    };
  }

  private static long nanosOf(TimeUnit unit) {
    return unit.isSetMILLIS() ? 1_000_000 : unit.isSetMICROS() ? 1000 : 1;
  }

  private Converter timestamp(long nanos, boolean instant) {
    return (value, cells) -> {
      long count = value.getLong();
      time(
          nanos == 1 ? Math.floorDiv(count, 1000) : Math.multiplyExact(count, nanos / 1000),
          instant,
          cells);
    };
  }

  private void time(long micros, boolean instant, Cells cells) {
    if (instant) {
      int offset =
          zone.getOffset(Instant.ofEpochSecond(Math.floorDiv(micros, Stamp.SECOND)))
              .getTotalSeconds();
      cells.addTime(micros + offset * Stamp.SECOND, offset);
    } else {
      cells.addTime(micros, Cells.NO_OFFSET);
    }
  }

  /**
   * Nanoseconds of the day, and a Julian day. Only pandas' metadata can say that it is an instant.
   */
  private void int96(ColumnReader value, Cells cells) {
    ByteBuffer bytes = value.getBinary().toByteBuffer().order(ByteOrder.LITTLE_ENDIAN);
    long micros =
        bytes.getLong() / 1000 + Math.multiplyExact(bytes.getInt() - JULIAN_1970, Stamp.DAY);
    time(micros, !zone.equals(ZoneOffset.UTC.getRules()), cells);
  }

  private Converter decimal(int scale) {
    if (scale < 0 || scale > 100) {
      throw new IllegalArgumentException("a decimal's scale is " + scale);
    }
    boolean small = element.getType() == Type.INT32 || element.getType() == Type.INT64;
    return (value, cells) -> {
      BigInteger large = small ? null : new BigInteger(value.getBinary().getBytesUnsafe());
      long digits =
          large == null
              ? whole(value)
              : large.bitLength() < 63 ? large.longValue() : Long.MAX_VALUE;
      // Both are exact, so the one rounding is that of reading the text.
      cells.addNumber(
          digits > -(1L << 53) && digits < 1L << 53 && scale < POWERS.length
              ? (double) digits / POWERS[scale]
              : Double.parseDouble(
                  new BigDecimal(large == null ? BigInteger.valueOf(digits) : large, scale)
                      .toString()));
    };
  }

  /** The decimal that a float was made from: 233.433, and not 233.4329986. */
  private static double shortest(float value) {
    for (int decimals = 0; decimals < 12 && Float.isFinite(value); decimals++) {
      double rounded = Math.rint(value * POWERS[decimals]) / POWERS[decimals];
      if ((float) rounded == value) {
        return rounded;
      }
    }
    return value;
  }

  /** Symbols repeat, and so are decoded once. */
  private void text(ColumnReader value, Cells cells) {
    Binary bytes = value.getBinary();
    char[] text = texts.get(bytes);
    if (text == null) {
      text = bytes.toStringUsingUTF8().toCharArray();
      if (texts.size() < 20_000 && text.length < 40) {
        texts.put(Binary.fromConstantByteArray(bytes.getBytes()), text);
      }
    }
    cells.add(text, 0, text.length);
  }
}
