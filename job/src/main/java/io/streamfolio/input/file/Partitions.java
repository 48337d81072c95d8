package io.streamfolio.input.file;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.streamfolio.input.cell.Cells;
import io.streamfolio.input.cell.Role;
import java.net.URLDecoder;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Folders such as {@code symbol=AAPL}, whose names are columns of the files below them. */
final class Partitions {
  private static final Pattern FOLDER = Pattern.compile("([^=/\\\\!]+)=([^=/\\\\!]*)[/\\\\]");

  private Partitions() {}

  /** Takes a name that ends in a slash. */
  static boolean isPartition(String folder) {
    return FOLDER
        .matcher(Source.lastName(folder.substring(0, folder.length() - 1)) + "/")
        .matches();
  }

  /** The columns that a file has from the folders just above it. */
  static Map<String, String> of(String file) {
    Map<String, String> columns = new LinkedHashMap<>();
    String folder = file.substring(0, file.length() - Source.lastName(file).length());
    while (!folder.isEmpty() && isPartition(folder)) {
      String name = Source.lastName(folder.substring(0, folder.length() - 1));
      String key = decode(name.substring(0, name.indexOf('=')));
      String value = decode(name.substring(name.indexOf('=') + 1));
      Role role = Role.of(key);
      // A bucket's number would pass for an instrument.
      if (role.isSymbol()
          || role.isTime()
          || Role.fold(key).endsWith("id")
          || !value.matches("-?[\\d.]+")) {
        columns.put(key, value.equals("__HIVE_DEFAULT_PARTITION__") ? "" : value);
      }
      folder = folder.substring(0, folder.length() - name.length() - 1);
    }
    return columns;
  }

  /** The name of the data set that a file is a part of. */
  static String dataSet(String file) {
    String folder = file.substring(0, file.length() - Source.lastName(file).length());
    String name = "";
    while (!folder.isEmpty() && (name.isEmpty() || name.contains("="))) {
      name = Source.lastName(folder.substring(0, folder.length() - 1));
      folder = folder.substring(0, folder.length() - name.length() - 1);
    }
    return name;
  }

  private static String decode(String text) {
    return text.matches("([^%]|%\\p{XDigit}{2}){0,255}")
        ? URLDecoder.decode(text.replace("+", "%2B"), UTF_8)
        : text;
  }

  /** The rows with those columns at their ends, unless the file has them itself. */
  static Rows added(Rows rows, Map<String, String> columns) {
    Map<String, String> missing = new LinkedHashMap<>(columns);
    return new Rows() {
      private boolean started;

      @Override
      public @Nullable Cells next() {
        Cells row = rows.next();
        if (row == null || row.isBlank()) {
          return row;
        }
        boolean header = !started || row.line() <= 0;
        for (int cell = 0; !started && cell < row.size(); cell++) {
          missing.remove(row.text(cell));
        }
        started = true;
        missing.forEach((key, value) -> row.add(header ? key : value, false));
        return row;
      }

      @Override
      public void close() {
        rows.close();
      }
    };
  }
}
