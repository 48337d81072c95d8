package io.streamfolio.input.file;

import io.streamfolio.input.option.Findings;

import java.util.function.Supplier;

/**
 * Rows of cells that can be read any number of times.
 *
 * @param sheet the sheet's name in a workbook, or empty
 * @param delimiter what separates the cells of a text file
 */
public record Sheet(Source source, String sheet, char delimiter, Supplier<Rows> opener) {
  static final char NO_DELIMITER = 0;

  public String name() {
    return sheet.isEmpty() ? source.name() : source.name() + ", sheet " + Findings.quote(sheet);
  }

  /** A sheet does not store the empty cells at a row's end. */
  public boolean isSheet() {
    return source.format() == Source.Format.WORKBOOK;
  }

  public String line(long line) {
    return switch (source.format()) {
      case TEXT -> "line " + line;
      case WORKBOOK -> "row " + line;
      case AVRO -> "record " + line;
    };
  }

  public String place(long line) {
    return name() + ", " + line(line);
  }

  public String place(long line, int cell) {
    return place(line) + ", column " + (cell + 1);
  }
}
