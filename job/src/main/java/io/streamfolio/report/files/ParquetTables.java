package io.streamfolio.report.files;

import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import io.streamfolio.input.cell.Doubles;
import io.streamfolio.input.parquet.ParquetWriter;
import io.streamfolio.input.parquet.ParquetWriter.Kind;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Set;

/** Makes Parquet of a result table, so that both formats always hold the same. */
final class ParquetTables {
  private static final Set<String> TEXTS =
      Set.of("strategy", "instrument", "status", "best", "picked");
  private static final Set<String> COUNTS = Set.of("trials", "periods", "rebalance");

  /** Opens the table anew. */
  interface Table {
    InputStream open() throws IOException;
  }

  private ParquetTables() {}

  static void convert(Table table, OutputStream file) throws IOException {
    List<Kind> kinds = kinds(table);
    try (CsvReader<CsvRecord> csv = CsvReader.builder().ofCsvRecord(table.open())) {
      Iterator<CsvRecord> rows = csv.iterator();
      List<String> names = rows.next().getFields();
      List<ParquetWriter.Column> columns = new ArrayList<>();
      names.forEach(name -> columns.add(new ParquetWriter.Column(name, kinds.get(columns.size()))));
      try (ParquetWriter out = new ParquetWriter(new BufferedOutputStream(file), columns)) {
        while (rows.hasNext()) {
          CsvRecord row = rows.next();
          for (int c = 0; c < columns.size(); c++) {
            String text = row.getField(c);
            add(
                names.get(c).equals("instrument") ? Csv.plainName(text) : text,
                kinds.get(c),
                columns.get(c));
          }
          out.endRow();
        }
      }
    }
  }

  /** An option's column is text if any of its values is a word, such as {@code none}. */
  private static List<Kind> kinds(Table table) throws IOException {
    try (CsvReader<CsvRecord> csv = CsvReader.builder().ofCsvRecord(table.open())) {
      Iterator<CsvRecord> rows = csv.iterator();
      List<String> names = rows.next().getFields();
      List<Kind> kinds = new ArrayList<>();
      names.forEach(
          name ->
              kinds.add(
                  TEXTS.contains(name)
                      ? Kind.TEXT
                      : COUNTS.contains(name) || name.equals("time") ? Kind.LONG : Kind.DOUBLE));
      while (rows.hasNext()) {
        CsvRecord row = rows.next();
        for (int c = 0; c < kinds.size(); c++) {
          kinds.set(c, widen(kinds.get(c), row.getField(c), names.get(c).equals("time")));
        }
      }
      return kinds;
    }
  }

  private static Kind widen(Kind kind, String text, boolean time) {
    if (text.isEmpty() || kind == Kind.TEXT) {
      return kind;
    } else if (time) {
      return text.indexOf('T') > 0 ? Kind.INSTANT : text.indexOf('-') > 0 ? Kind.DATE : kind;
    }
    boolean number =
        !Double.isNaN(Doubles.parse(text.toCharArray(), 0, text.length(), '.'))
            || text.endsWith("Infinity");
    return !number
        ? Kind.TEXT
        : kind == Kind.LONG && !text.chars().allMatch(Character::isDigit) ? Kind.DOUBLE : kind;
  }

  private static void add(String text, Kind kind, ParquetWriter.Column column) throws IOException {
    // The row before a table of returns has no date, and is written as 0.
    if (text.isEmpty() || (text.equals("0") && (kind == Kind.DATE || kind == Kind.INSTANT))) {
      column.addNull();
      return;
    }
    switch (kind) {
      case TEXT -> column.addText(text);
      case DOUBLE -> column.addDouble(Double.parseDouble(text));
      case LONG -> column.addLong(Long.parseLong(text));
      case DATE -> column.addLong(LocalDate.parse(text).toEpochDay());
      case INSTANT -> column.addLong(Instant.parse(text).toEpochMilli());
    }
  }
}
