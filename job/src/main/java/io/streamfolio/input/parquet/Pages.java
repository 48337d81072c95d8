package io.streamfolio.input.parquet;

import io.streamfolio.BadInputException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.util.zip.CRC32;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.column.Encoding;
import org.apache.parquet.column.page.DataPage;
import org.apache.parquet.column.page.DataPageV1;
import org.apache.parquet.column.page.DataPageV2;
import org.apache.parquet.column.page.DictionaryPage;
import org.apache.parquet.column.page.PageReader;
import org.apache.parquet.column.statistics.Statistics;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.CompressionCodec;
import org.apache.parquet.format.DataPageHeader;
import org.apache.parquet.format.DataPageHeaderV2;
import org.apache.parquet.format.PageHeader;
import org.apache.parquet.format.PageType;
import org.apache.parquet.format.Util;
import org.apache.parquet.schema.PrimitiveType;
import org.jspecify.annotations.Nullable;

/** The pages of one column in one row group, read one at a time, however large the group. */
final class Pages implements PageReader {
  private static final int MOST_PAGE_BYTES = 64 << 20;
  private static final int USUAL_HEADER_BYTES = 1 << 10;
  private static final int MOST_HEADER_BYTES = 1 << 20;

  private final FileChannel file;
  private final ColumnMetaData column;
  private final Statistics<?> noStatistics;
  private final long end;
  private long position;
  private long values;

  Pages(FileChannel file, ColumnMetaData column, PrimitiveType type) {
    this.file = file;
    this.column = column;
    noStatistics = Statistics.getBuilderForReading(type).build();
    position = Footer.start(column);
    end = position + column.getTotal_compressed_size();
  }

  @Override
  public long getTotalValueCount() {
    return column.getNum_values();
  }

  @Override
  public @Nullable DictionaryPage readDictionaryPage() {
    try {
      long start = position;
      PageHeader header = header();
      if (header.getType() != PageType.DICTIONARY_PAGE) {
        position = start;
        return null;
      }
      int size = header.getUncompressed_page_size();
      int count = header.getDictionary_page_header().getNum_values();
      if (count < 0 || count > size) {
        throw new IOException("a dictionary is shorter than it states");
      }
      return new DictionaryPage(
          BytesInput.from(Compression.expand(column.getCodec(), body(header), 0, size)),
          count,
          Encoding.PLAIN);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public DataPage readPage() {
    try {
      PageHeader header = header();
      byte[] body = body(header);
      int size = header.getUncompressed_page_size();
      DataPage page =
          switch (header.getType()) {
            case DATA_PAGE -> {
              DataPageHeader data = header.getData_page_header();
              yield new DataPageV1(
                  BytesInput.from(Compression.expand(column.getCodec(), body, 0, size)),
                  data.getNum_values(),
                  size,
                  noStatistics,
                  Encoding.valueOf(data.getRepetition_level_encoding().name()),
                  Encoding.valueOf(data.getDefinition_level_encoding().name()),
                  Encoding.valueOf(data.getEncoding().name()));
            }
            case DATA_PAGE_V2 -> second(header.getData_page_header_v2(), body, size);
            default -> throw new IOException("a page of data is missing");
          };
      values += page.getValueCount();
      if (page.getValueCount() < 0 || values > column.getNum_values()) {
        throw new IOException("a column has more values than it states");
      }
      // The column's reader takes a page without values for one with a single value.
      return page.getValueCount() == 0 ? readPage() : page;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private DataPage second(DataPageHeaderV2 data, byte[] body, int size) throws IOException {
    int repetitions = data.getRepetition_levels_byte_length();
    int levels = repetitions + data.getDefinition_levels_byte_length();
    if (repetitions < 0 || levels < repetitions || levels > Math.min(size, body.length)) {
      throw new IOException("a page is shorter than it states");
    }
    CompressionCodec codec =
        data.isIs_compressed() ? column.getCodec() : CompressionCodec.UNCOMPRESSED;
    return DataPageV2.uncompressed(
        data.getNum_rows(),
        data.getNum_nulls(),
        data.getNum_values(),
        BytesInput.from(body, 0, repetitions),
        BytesInput.from(body, repetitions, levels - repetitions),
        Encoding.valueOf(data.getEncoding().name()),
        BytesInput.from(Compression.expand(codec, body, levels, size - levels)),
        noStatistics);
  }

  /** Its length shows only once it is read. */
  private PageHeader header() throws IOException {
    for (int room = USUAL_HEADER_BYTES; ; room *= 32) {
      int length = (int) Math.min(room, end - position);
      ByteArrayInputStream in = new ByteArrayInputStream(Footer.bytes(file, position, length));
      try {
        PageHeader header = Util.readPageHeader(in);
        position += length - in.available();
        return header;
      } catch (IOException e) {
        if (length < room || room >= MOST_HEADER_BYTES) {
          throw new IOException("a page's header cannot be read", e);
        }
      }
    }
  }

  private byte[] body(PageHeader header) throws IOException {
    int length = header.getCompressed_page_size();
    if (length < 0 || length > end - position || header.getUncompressed_page_size() < 0) {
      throw new IOException("a page is longer than its column");
    } else if (Math.max(length, header.getUncompressed_page_size()) > MOST_PAGE_BYTES) {
      throw new BadInputException(
          "has a page beyond the limit of %d MB. If it is not damaged, write it with smaller pages."
              .formatted(MOST_PAGE_BYTES >> 20));
    }
    byte[] body = Footer.bytes(file, position, length);
    position += length;
    if (header.isSetCrc() && header.getCrc() != checksum(body)) {
      throw new IOException("a page does not match its checksum");
    }
    return body;
  }

  static int checksum(byte[] body) {
    CRC32 sum = new CRC32();
    sum.update(body);
    return (int) sum.getValue();
  }
}
