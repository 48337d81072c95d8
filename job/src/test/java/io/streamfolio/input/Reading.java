package io.streamfolio.input;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.streamfolio.numerics.Decimals;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/**
 * A market as text, to compare.
 *
 * @param table such as {@code A,B / 2024-01-15 100 - / 2024-01-16 101 50}, where - is missing
 * @param remarks the notes, and then each warning after a !
 */
record Reading(String table, String values, double periodsPerYear, String remarks) {
  static Reading of(Path file, String flags) {
    return of(List.of(file.toString()), options(flags));
  }

  static Reading of(List<String> files, Map<String, String> options) {
    try (MarketData market = MarketData.read(files, options)) {
      return of(market);
    }
  }

  static Reading of(MarketData market) {
    StringBuilder table = new StringBuilder(String.join(",", market.instruments()));
    market.forEachBar(
        (time, values) -> {
          table.append(" / ").append(market.timeline().label(time));
          for (double value : values) {
            table.append(' ').append(Double.isNaN(value) ? "-" : Decimals.format(value));
          }
        });
    List<String> remarks = new ArrayList<>(market.notes());
    market.warnings().forEach(warning -> remarks.add("! " + warning));
    return new Reading(
        table.toString(),
        market.values().toString(),
        market.periodsPerYear(),
        String.join("\n", remarks));
  }

  /** Reads text in which ~ ends a line, from the file {@code f.csv}. */
  static Reading ofText(Path folder, String text, String flags) throws IOException {
    return of(write(folder, "f.csv", text), flags);
  }

  static Path write(Path folder, String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text.replace('~', '\n'), UTF_8);
  }

  /** Options written as {@code key=value key=value}. */
  static Map<String, String> options(String flags) {
    Map<String, String> options = new HashMap<>();
    for (String flag : flags.isEmpty() ? new String[0] : flags.split(" ", -1)) {
      options.put(flag.substring(0, flag.indexOf('=')), flag.substring(flag.indexOf('=') + 1));
    }
    return options;
  }

  static byte[] gzip(byte[] content) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (GZIPOutputStream out = new GZIPOutputStream(bytes)) {
      out.write(content);
    }
    return bytes.toByteArray();
  }

  /** An archive of names and contents, given in turn. */
  static byte[] zip(String... entries) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream out = new ZipOutputStream(bytes)) {
      for (int i = 0; i < entries.length; i += 2) {
        ZipEntry entry = new ZipEntry(entries[i]);
        entry.setTime(0);
        out.putNextEntry(entry);
        out.write(entries[i + 1].replace('~', '\n').getBytes(UTF_8));
      }
    }
    return bytes.toByteArray();
  }
}
