package io.streamfolio.input.file;

import io.streamfolio.input.option.Findings;
import java.util.Map;
import java.util.function.Supplier;

/**
 * Rows of cells that can be read any number of times.
 *
 * @param title the sheet's name in a workbook, or empty
 * @param delimiter what separates the cells of a text file
 * @param countsFrom1904 whether a workbook's day numbers do
 */
public record Sheet(
    Source source, String title, char delimiter, boolean countsFrom1904, Supplier<Rows> opener) {
  static final char NO_DELIMITER = 0;

  /** The only one of a file that is no text. */
  static Sheet of(Source source, Supplier<Rows> opener) {
    return new Sheet(source, "", NO_DELIMITER, false, opener);
  }

  public Rows open() {
    Map<String, String> partitions = isRagged() ? Map.of() : Partitions.of(source.name());
    return partitions.isEmpty() ? opener.get() : Partitions.added(opener.get(), partitions);
  }

  public String name() {
    return title.isEmpty() ? source.name() : source.name() + ", sheet " + Findings.quote(title);
  }

  /** Whether the empty cells at a row's end are left out. */
  public boolean isRagged() {
    return source.format().ragged();
  }

  public String line(long line) {
    return source.format().rowWord() + " " + line;
  }

  public String place(long line) {
    return name() + ", " + line(line);
  }

  public String place(long line, int cell) {
    return place(line) + ", column " + (cell + 1);
  }
}
