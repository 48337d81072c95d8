package io.streamfolio.input.parquet;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.apache.parquet.bytes.BytesUtils;
import org.apache.parquet.bytes.LittleEndianDataOutputStream;
import org.apache.parquet.format.ColumnChunk;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.CompressionCodec;
import org.apache.parquet.format.ConvertedType;
import org.apache.parquet.format.DataPageHeader;
import org.apache.parquet.format.Encoding;
import org.apache.parquet.format.FieldRepetitionType;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.PageHeader;
import org.apache.parquet.format.PageType;
import org.apache.parquet.format.RowGroup;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.Type;
import org.apache.parquet.format.Util;
import org.xerial.snappy.Snappy;

/** Writes a table of nullable columns, with Snappy and a checksum on every page. */
public final class ParquetWriter implements Closeable {
  private static final int GROUP_ROWS = 100_000;

  /** A column's type. All but text and doubles are given as a {@code long}. */
  public enum Kind {
    TEXT,
    DOUBLE,
    LONG,
    /** Days from 1970. */
    DATE,
    /** Milliseconds from 1970, in UTC. */
    INSTANT
  }

  /** A column, and its values in the open row group. */
  public static final class Column {
    private final SchemaElement element;
    private final ByteArrayOutputStream values = new ByteArrayOutputStream();
    private final LittleEndianDataOutputStream out = new LittleEndianDataOutputStream(values);
    private final BitSet present = new BitSet();
    private int rows;

    public Column(String name, Kind kind) {
      element = new SchemaElement(name).setRepetition_type(FieldRepetitionType.OPTIONAL);
      var unused =
          switch (kind) {
            case TEXT -> element.setType(Type.BYTE_ARRAY).setConverted_type(ConvertedType.UTF8);
            case DOUBLE -> element.setType(Type.DOUBLE);
            case LONG -> element.setType(Type.INT64);
            case DATE -> element.setType(Type.INT32).setConverted_type(ConvertedType.DATE);
            case INSTANT ->
                element.setType(Type.INT64).setConverted_type(ConvertedType.TIMESTAMP_MILLIS);
          };
    }

    public void addNull() {
      rows++;
    }

    public void addText(String text) throws IOException {
      byte[] bytes = text.getBytes(UTF_8);
      out.writeInt(bytes.length);
      out.write(bytes);
      present.set(rows++);
    }

    public void addDouble(double value) throws IOException {
      addLong(Double.doubleToLongBits(value));
    }

    public void addLong(long value) throws IOException {
      if (element.getType() == Type.INT32) {
        out.writeInt(Math.toIntExact(value));
      } else {
        out.writeLong(value);
      }
      present.set(rows++);
    }

    /** Which rows have a value, as one run of packed bits after its length, and then the values. */
    private byte[] takePage() throws IOException {
      int groups = (rows + 7) / 8;
      ByteArrayOutputStream levels = new ByteArrayOutputStream();
      BytesUtils.writeUnsignedVarInt(groups << 1 | 1, levels);
      levels.write(Arrays.copyOf(present.toByteArray(), groups));
      ByteArrayOutputStream page = new ByteArrayOutputStream();
      BytesUtils.writeIntLittleEndian(page, levels.size());
      levels.writeTo(page);
      values.writeTo(page);
      values.reset();
      present.clear();
      rows = 0;
      return page.toByteArray();
    }
  }

  private final OutputStream file;
  private final List<Column> columns;
  private final List<RowGroup> groups = new ArrayList<>();
  private long position;
  private int rows;

  public ParquetWriter(OutputStream file, List<Column> columns) throws IOException {
    this.file = file;
    this.columns = columns;
    write(Footer.MAGIC);
  }

  /** Called once every column has been given the row's value. */
  public void endRow() throws IOException {
    if (++rows == GROUP_ROWS) {
      endGroup();
    }
  }

  private void endGroup() throws IOException {
    List<ColumnChunk> chunks = new ArrayList<>();
    long total = 0;
    for (Column column : columns) {
      byte[] plain = column.takePage();
      byte[] packed = Snappy.compress(plain);
      ByteArrayOutputStream header = new ByteArrayOutputStream();
      Util.writePageHeader(
          new PageHeader(PageType.DATA_PAGE, plain.length, packed.length)
              .setCrc(Pages.checksum(packed))
              .setData_page_header(
                  new DataPageHeader(rows, Encoding.PLAIN, Encoding.RLE, Encoding.RLE)),
          header);
      chunks.add(
          new ColumnChunk(position)
              .setMeta_data(
                  new ColumnMetaData(
                      column.element.getType(),
                      List.of(Encoding.PLAIN, Encoding.RLE),
                      List.of(column.element.getName()),
                      CompressionCodec.SNAPPY,
                      rows,
                      (long) header.size() + plain.length,
                      (long) header.size() + packed.length,
                      position)));
      total += header.size() + plain.length;
      write(header.toByteArray());
      write(packed);
    }
    groups.add(new RowGroup(chunks, total, rows));
    rows = 0;
  }

  private void write(byte[] bytes) throws IOException {
    file.write(bytes);
    position += bytes.length;
  }

  @Override
  public void close() throws IOException {
    try (file) {
      if (rows > 0) {
        endGroup();
      }
      List<SchemaElement> schema =
          new ArrayList<>(List.of(new SchemaElement("schema").setNum_children(columns.size())));
      columns.forEach(column -> schema.add(column.element));
      long total = groups.stream().mapToLong(RowGroup::getNum_rows).sum();
      ByteArrayOutputStream footer = new ByteArrayOutputStream();
      Util.writeFileMetaData(
          new FileMetaData(1, schema, total, groups).setCreated_by("streamfolio"), footer);
      BytesUtils.writeIntLittleEndian(footer, footer.size());
      write(footer.toByteArray());
      write(Footer.MAGIC);
    }
  }
}
