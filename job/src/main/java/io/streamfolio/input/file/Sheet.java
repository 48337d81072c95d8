package io.streamfolio.input.file;

import io.streamfolio.input.option.Findings;
import java.util.function.Supplier;

/**
 * Rows of cells that can be read any number of times.
 *
 * @param title the sheet's name in a workbook, or empty
 * @param delimiter what separates the cells of a text file
 */
public record Sheet(Source source, String title, char delimiter, Supplier<Rows> opener) {
  static final char NO_DELIMITER = 0;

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
