package io.streamfolio.input.parquet;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.streamfolio.BadInputException;
import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.util.Arrays;
import org.apache.parquet.format.ColumnChunk;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.RowGroup;
import org.apache.parquet.format.Util;

/** A Parquet file's metadata, checked against the file's own size before anything is allocated. */
final class Footer {
  static final byte[] MAGIC = "PAR1".getBytes(UTF_8);
  private static final int MOST_BYTES = 32 << 20;

  private Footer() {}

  static FileMetaData read(FileChannel file) throws IOException {
    long size = file.size();
    byte[] tail = bytes(file, Math.max(0, size - 8), 8);
    if (!Arrays.equals(tail, 4, 8, MAGIC, 0, 4)) {
      throw new IOException("its footer is missing");
    }
    int length = ByteBuffer.wrap(tail).order(ByteOrder.LITTLE_ENDIAN).getInt();
    if (length < 0 || length > size - 12) {
      throw new IOException("its footer is longer than the file");
    } else if (length > MOST_BYTES) {
      throw new BadInputException(
          "has a footer beyond the limit of %d MB. Write it with fewer row groups."
              .formatted(MOST_BYTES >> 20));
    }
    FileMetaData metadata =
        Util.readFileMetaData(new ByteArrayInputStream(bytes(file, size - 8 - length, length)));
    long rows = 0;
    for (RowGroup group : metadata.getRow_groups()) {
      rows = Math.addExact(rows, group.getNum_rows());
      for (ColumnChunk chunk : group.getColumns()) {
        ColumnMetaData column = chunk.getMeta_data();
        if (column == null || chunk.isSetFile_path() || group.getNum_rows() < 0) {
          throw new IOException("a column is encrypted, or in another file");
        } else if (group.getNum_rows() > 0
            && (column.getTotal_compressed_size() < 0
                || column.getTotal_compressed_size() > size - start(column))) {
          throw new IOException("a column is longer than the file");
        }
      }
    }
    if (rows != metadata.getNum_rows()) {
      throw new IOException("its row groups do not have the rows that it states");
    }
    return metadata;
  }

  static long start(ColumnMetaData column) {
    long dictionary = column.getDictionary_page_offset();
    return dictionary > 0 && dictionary < column.getData_page_offset()
        ? dictionary
        : Math.max(0, column.getData_page_offset());
  }

  static byte[] bytes(FileChannel file, long from, int length) throws IOException {
    ByteBuffer buffer = ByteBuffer.allocate(length);
    while (buffer.hasRemaining()) {
      if (file.read(buffer, from + buffer.position()) < 0) {
        throw new EOFException("it ends too soon");
      }
    }
    return buffer.array();
  }
}
