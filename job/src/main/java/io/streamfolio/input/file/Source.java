package io.streamfolio.input.file;

import io.streamfolio.BadInputException;
import io.streamfolio.input.option.Findings;
import io.streamfolio.input.option.ReadOptions;
import java.nio.file.AccessDeniedException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * One unpacked file.
 *
 * @param name what the user calls it, such as {@code prices.zip!2020.csv}
 * @param path where its bytes are
 */
public record Source(String name, Path path, FileFormat format) {
  /** The first whose signature fits reads a file. Text has none, and takes what is left. */
  static final List<FileFormat> FORMATS =
      List.of(
          CsvRows.FORMAT,
          WorkbookRows.FORMAT,
          OldWorkbookRows.FORMAT,
          ParquetRows.FORMAT,
          JsonRows.FORMAT,
          AvroRows.FORMAT);

  static final List<String> EXTENSIONS =
      Stream.concat(
              FORMATS.stream().flatMap(format -> format.extensions().stream()),
              Stream.of(".gz", ".zip"))
          .toList();

  static Optional<FileFormat> formatOf(String signature) {
    return FORMATS.stream().filter(format -> format.signature().test(signature)).findFirst();
  }

  public static String lastName(String name) {
    int end = Math.max(name.lastIndexOf('/'), Math.max(name.lastIndexOf('\\'), name.indexOf('!')));
    return name.substring(end + 1);
  }

  static boolean hasDataExtension(String name) {
    return EXTENSIONS.stream().anyMatch(name.toLowerCase(Locale.ROOT)::endsWith);
  }

  /** The file's name without folder and extensions; or of a numbered part, its data set's. */
  public String stem() {
    String stem = lastName(name);
    while (hasDataExtension(stem) && stem.lastIndexOf('.') > 0) {
      stem = stem.substring(0, stem.lastIndexOf('.'));
    }
    String dataSet =
        stem.matches("part-\\d+.*|data_\\d+|\\p{XDigit}{32}-\\d+") ? Partitions.dataSet(name) : "";
    return dataSet.matches("\\.*") ? stem : dataSet.replaceFirst("\\.parquet$", "");
  }

  static BadInputException unreadable(String place, Throwable cause) {
    if (cause instanceof AccessDeniedException) {
      return new BadInputException(place + " may not be read. Check its permissions.", cause);
    }
    String words =
        cause.getMessage() == null ? "" : cause.getMessage().strip().replaceAll("\\p{Cntrl}", "?");
    String reason =
        words.isEmpty() ? "" : " (" + words.substring(0, Math.min(200, words.length())) + ")";
    return new BadInputException(
        place + " is damaged or cut short" + reason + ". Download or export it again.", cause);
  }

  public List<Sheet> sheets(ReadOptions options, Findings findings) {
    return format.opener().sheets(this, options, findings);
  }
}
