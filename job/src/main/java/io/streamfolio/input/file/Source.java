package io.streamfolio.input.file;

import io.streamfolio.input.option.Findings;
import io.streamfolio.input.option.ReadOptions;

import io.streamfolio.BadInputException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;

/**
 * One unpacked file.
 *
 * @param name what the user calls it, such as {@code prices.zip!2020.csv}
 * @param path where its bytes are
 */
public record Source(String name, Path path, Source.Format format) {
  enum Format {
    TEXT,
    WORKBOOK,
    AVRO
  }

  private static final List<String> EXTENSIONS =
      List.of(".gz", ".zip", ".csv", ".tsv", ".tab", ".txt", ".dat", ".xlsx", ".xlsm", ".avro");

  static String lastName(String name) {
    int end = Math.max(name.lastIndexOf('/'), Math.max(name.lastIndexOf('\\'), name.indexOf('!')));
    return name.substring(end + 1);
  }

  static boolean hasDataExtension(String name) {
    return EXTENSIONS.stream().anyMatch(name.toLowerCase(Locale.ROOT)::endsWith);
  }

  /** The file's name without folder and extensions. */
  public String stem() {
    String stem = lastName(name);
    while (hasDataExtension(stem) && stem.lastIndexOf('.') > 0) {
      stem = stem.substring(0, stem.lastIndexOf('.'));
    }
    return stem;
  }

  static BadInputException unreadable(String place, Throwable cause) {
    if (cause instanceof AccessDeniedException) {
      return new BadInputException(place + " may not be read. Check its permissions.", cause);
    }
    String reason = cause.getMessage() == null ? "" : " (" + cause.getMessage().strip() + ")";
    return new BadInputException(
        place + " is damaged or cut short" + reason + ". Download or export it again.", cause);
  }

  public List<Sheet> grids(ReadOptions options, Findings findings) {
    return switch (format) {
      case TEXT -> List.of(CsvRows.grid(this, Dialect.of(this, options, findings)));
      case WORKBOOK -> WorkbookRows.grids(this);
      case AVRO -> List.of(AvroRows.grid(this));
    };
  }
}
