package io.streamfolio.input.file;

import static java.util.Objects.requireNonNull;

import io.streamfolio.BadInputException;
import io.streamfolio.input.cell.Cells;
import io.streamfolio.input.option.Findings;
import io.streamfolio.input.parquet.ParquetReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The rows of a Parquet file, below their columns' names. */
final class ParquetRows implements Rows {
  static final FileFormat FORMAT =
      new FileFormat(
          "row",
          List.of(".parquet", ".parq", ".pq"),
          start -> start.matches("(?s)PAR1[\\x00-\\x1f].*"),
          false,
          (source, options, findings) -> sheets(source, findings));

  private final Source source;
  private final ParquetReader reader;
  private final List<List<String>> header;
  private final Cells cells = new Cells();
  private long line;

  private ParquetRows(Source source) {
    this.source = source;
    try {
      reader = new ParquetReader(source.path());
    } catch (IOException | RuntimeException | OutOfMemoryError | StackOverflowError e) {
      throw refusal(source.name(), e);
    }
    header = reader.header();
    line = -header.size();
  }

  private static List<Sheet> sheets(Source source, Findings findings) {
    try (ParquetRows rows = new ParquetRows(source)) {
      if (!rows.reader.nested().isEmpty()) {
        findings.warn(
            source.name(), "left out lists and groups: " + Findings.some(rows.reader.nested(), 5));
      }
      return rows.reader.rows() == 0
          ? List.of()
          : List.of(Sheet.of(source, () -> new ParquetRows(source)));
    }
  }

  /** Parts of the library allocate whatever length damaged bytes state. */
  private static BadInputException refusal(String place, Throwable cause) {
    return cause instanceof BadInputException
        ? new BadInputException(place + " " + cause.getMessage(), cause)
        : Source.unreadable(
            place,
            cause instanceof UncheckedIOException wrapped
                ? requireNonNull(wrapped.getCause())
                : cause);
  }

  @Override
  public @Nullable Cells next() {
    cells.begin(++line);
    if (line <= 0) {
      header.get((int) line + header.size() - 1).forEach(name -> cells.add(name, false));
      return cells;
    }
    try {
      return reader.next(cells) ? cells : null;
    } catch (IOException | RuntimeException | OutOfMemoryError | StackOverflowError e) {
      throw refusal(source.name() + ", at row " + line + ",", e);
    }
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
