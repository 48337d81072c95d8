package io.streamfolio;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A clean dated table of the reference data, read without the product's own readers. */
public record SharedTable(List<Long> days, List<double[]> values) {
  public static SharedTable read(String file) {
    SharedTable table = new SharedTable(new ArrayList<>(), new ArrayList<>());
    for (String line : lines(SharedData.path(file)).stream().skip(1).toList()) {
      String[] cells = line.split(",", -1);
      table.days.add(LocalDate.parse(cells[0]).toEpochDay());
      table.values.add(
          Arrays.stream(cells)
              .skip(1)
              .mapToDouble(c -> c.isEmpty() ? Double.NaN : Double.parseDouble(c))
              .toArray());
    }
    return table;
  }

  public static List<Map<String, String>> records(String file) {
    return records(SharedData.path(file));
  }

  /** The rows of a CSV file, by column name. Cells may be quoted, but hold no quote. */
  public static List<Map<String, String>> records(Path file) {
    List<String> lines = lines(file);
    String[] header = lines.get(0).split(",", -1);
    List<Map<String, String>> records = new ArrayList<>();
    for (String line : lines.subList(1, lines.size())) {
      String[] cells = line.split(",(?=[^\"]*+(?:\"[^\"]*+\"[^\"]*+)*+$)", -1);
      Map<String, String> record = new LinkedHashMap<>();
      for (int c = 0; c < header.length; c++) {
        record.put(header[c], cells[c].replace("\"", ""));
      }
      records.add(record);
    }
    return records;
  }

  /** The numbers in a cell that separates them with spaces. */
  public static double[] numbers(String cell) {
    return Arrays.stream(cell.split(" ", -1)).mapToDouble(Double::parseDouble).toArray();
  }

  private static List<String> lines(Path file) {
    try {
      return Files.readAllLines(file);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
