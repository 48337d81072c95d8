package io.streamfolio.input.file;

import io.streamfolio.BadInputException;
import io.streamfolio.input.cell.Cells;
import java.io.EOFException;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.List;
import org.apache.avro.LogicalType;
import org.apache.avro.LogicalTypes;
import org.apache.avro.Schema;
import org.apache.avro.file.DataFileReader;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.generic.GenericFixed;
import org.apache.avro.generic.GenericRecord;
import org.jspecify.annotations.Nullable;

/** The records of an Avro container file, below a row of their fields' names. */
final class AvroRows implements Rows {
  static final FileFormat FORMAT =
      new FileFormat(
          "record",
          List.of(".avro"),
          start -> start.startsWith("Obj\001"),
          false,
          (source, options, findings) -> List.of(Sheet.of(source, () -> new AvroRows(source))));

  private final Source source;
  private final DataFileReader<GenericRecord> reader;
  private final Cells cells = new Cells();
  private long line;

  private AvroRows(Source source) {
    this.source = source;
    try {
      reader = new DataFileReader<>(source.path().toFile(), new GenericDatumReader<>());
    } catch (IOException | RuntimeException | OutOfMemoryError e) {
      // Avro allocates whatever length damaged bytes state.
      throw Source.unreadable(source.name(), e);
    }
  }

  @Override
  public @Nullable Cells next() {
    if (reader.getSchema().getType() != Schema.Type.RECORD) {
      throw new BadInputException(
          source.name() + " holds no records. Write records with a time, a symbol and a price.");
    }
    List<Schema.Field> fields = reader.getSchema().getFields();
    cells.begin(line);
    if (line++ == 0) {
      fields.forEach(field -> cells.add(field.name(), false));
      return cells;
    }
    try {
      if (!reader.hasNext()) {
        // Avro takes a block that is cut short for the end of the file.
        if (reader.previousSync() != source.path().toFile().length()) {
          throw new EOFException("the last block is incomplete");
        }
        return null;
      }
      GenericRecord record = reader.next();
      for (Schema.Field field : fields) {
        Object value = record.get(field.pos());
        cells.add(spell(value, field.schema()), !(value instanceof CharSequence));
      }
      return cells;
    } catch (IOException | RuntimeException | OutOfMemoryError e) {
      throw Source.unreadable(source.name() + ", record " + cells.line() + ",", e);
    }
  }

  private static String spell(@Nullable Object value, Schema declared) {
    if (value == null) {
      return "";
    }
    Schema schema =
        declared.isUnion()
            ? declared.getTypes().get(GenericData.get().resolveUnion(declared, value))
            : declared;
    LogicalType type = schema.getLogicalType();
    if (type instanceof LogicalTypes.Decimal decimal) {
      byte[] bytes = value instanceof GenericFixed fixed ? fixed.bytes() : bytes(value);
      return new BigDecimal(new BigInteger(bytes), decimal.getScale()).toString();
    } else if (type instanceof LogicalTypes.Date) {
      return LocalDate.ofEpochDay(((Number) value).longValue()).toString();
    } else if (type != null && type.getName().contains("timestamp")) {
      String name = type.getName();
      ChronoUnit unit =
          name.endsWith("millis")
              ? ChronoUnit.MILLIS
              : name.endsWith("micros") ? ChronoUnit.MICROS : ChronoUnit.NANOS;
      Instant time = Instant.EPOCH.plus(((Number) value).longValue(), unit);
      return LocalDateTime.ofInstant(time, ZoneOffset.UTC) + (name.startsWith("local") ? "" : "Z");
    }
    return value.toString();
  }

  private static byte[] bytes(Object value) {
    ByteBuffer buffer = ((ByteBuffer) value).duplicate();
    byte[] bytes = new byte[buffer.remaining()];
    buffer.get(bytes);
    return bytes;
  }

  @Override
  public void close() {
    try {
      reader.close();
    } catch (IOException e) {
      throw Source.unreadable(source.name(), e);
    }
  }
}
