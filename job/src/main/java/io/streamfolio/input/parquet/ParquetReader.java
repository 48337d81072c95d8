package io.streamfolio.input.parquet;

import static java.util.Objects.requireNonNullElse;

import io.streamfolio.BadInputException;
import io.streamfolio.input.cell.Cells;
import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.apache.parquet.VersionParser;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.column.impl.ColumnReaderImpl;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.FieldRepetitionType;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.RowGroup;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.io.api.PrimitiveConverter;

/**
 * The rows of a Parquet file. What it refuses is a {@link BadInputException} whose words follow the
 * file's name; any other exception means damage.
 */
public final class ParquetReader implements Closeable {
  /** Runs of equal values pack into nothing, so a tiny file could state any number of them. */
  private static final long MOST_CELLS_PER_BYTE = 250;

  private static final long ALWAYS_READ_CELLS = 32L << 20;
  private static final PrimitiveConverter UNUSED = new PrimitiveConverter() {};

  private final FileChannel file;
  private final FileMetaData metadata;
  private final Frame frame;
  private final List<String> nested = new ArrayList<>();
  private final List<Leaf> columns;
  private final ColumnReader[] readers;
  private int group = -1;
  private long left;

  public ParquetReader(Path path) throws IOException {
    file = FileChannel.open(path);
    try {
      metadata = Footer.read(file);
      frame = new Frame(metadata.getKey_value_metadata());
      columns = frame.arrange(leaves());
      readers = new ColumnReader[columns.size()];
      if ((double) rows() * Math.max(1, columns.size())
          > (double) Math.max(ALWAYS_READ_CELLS, MOST_CELLS_PER_BYTE * file.size())) {
        throw new BadInputException(
            "states %d rows, beyond the limit of %d cells for each of its bytes. If it is not damaged, write it as CSV."
                .formatted(rows(), MOST_CELLS_PER_BYTE));
      }
    } catch (IOException | RuntimeException | Error e) {
      file.close();
      throw e;
    }
  }

  /** The schema is a tree, listed depth first. */
  private List<Leaf> leaves() {
    List<Leaf> leaves = new ArrayList<>();
    List<SchemaElement> schema = metadata.getSchema();
    int chunk = 0;
    long inside = 0;
    for (SchemaElement element : schema.subList(1, schema.size())) {
      boolean top = inside == 0;
      inside += element.getNum_children() - (top ? 0 : 1);
      if (top
          && element.isSetType()
          && element.getRepetition_type() != FieldRepetitionType.REPEATED) {
        leaves.add(new Leaf(element, chunk, frame));
      } else if (top) {
        nested.add(element.getName());
      }
      chunk += element.isSetType() ? 1 : 0;
    }
    return leaves;
  }

  public long rows() {
    return metadata.getNum_rows();
  }

  /** The lists and groups, which are not read. */
  public List<String> nested() {
    return nested;
  }

  public List<List<String>> header() {
    return frame.header(columns);
  }

  /** Adds the next row's cells; false at the end. */
  public boolean next(Cells cells) throws IOException {
    while (left == 0) {
      if (group + 1 == metadata.getRow_groupsSize()) {
        return false;
      }
      open(metadata.getRow_groups().get(++group));
    }
    left--;
    for (int c = 0; c < readers.length; c++) {
      columns.get(c).add(readers[c], cells);
    }
    return true;
  }

  private void open(RowGroup rows) throws IOException {
    left = rows.getNum_rows();
    for (int c = 0; c < readers.length && left > 0; c++) {
      Leaf column = columns.get(c);
      ColumnMetaData chunk = rows.getColumns().get(column.chunk).getMeta_data();
      if (chunk.getNum_values() != left
          || !chunk.getPath_in_schema().equals(List.of(column.name))) {
        throw new IOException("a column does not match its row group");
      }
      Pages pages = new Pages(file, chunk, column.descriptor.getPrimitiveType());
      readers[c] = new ColumnReaderImpl(column.descriptor, pages, UNUSED, writer());
    }
  }

  /** The library works around faults of some old writers. */
  private VersionParser.ParsedVersion writer() {
    try {
      return VersionParser.parse(requireNonNullElse(metadata.getCreated_by(), ""));
    } catch (VersionParser.VersionParseException | RuntimeException unknown) {
      return new VersionParser.ParsedVersion("unknown", "0.0.0", "");
    }
  }

  @Override
  public void close() throws IOException {
    file.close();
  }
}
