package io.streamfolio.input;

import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import io.streamfolio.BadInputException;
import io.streamfolio.accounting.Values;
import io.streamfolio.avro.Tick;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Market data from a clean wide CSV file, or a time,symbol,price file. */
public final class Market implements AutoCloseable {
  private record Cell(Instant time, String symbol, double value, long sequence) {}

  private final List<Cell> cells = new ArrayList<>();
  private final List<String> instruments = new ArrayList<>();
  private final TreeMap<Long, double[]> bars = new TreeMap<>();
  private final Map<String, String> hashes = new LinkedHashMap<>();
  private final Map<String, String> options;
  private boolean dated = true;

  private Market(Map<String, String> options) {
    this.options = options;
  }

  /** Reads and validates everything. The keys of the options are {@link InputOption#key()}. */
  public static Market read(List<String> files, Map<String, String> options) {
    Market market = new Market(options);
    for (String file : files) {
      try {
        market.load(file);
      } catch (IOException
          | NoSuchAlgorithmException
          | NumberFormatException
          | DateTimeParseException e) {
        throw new BadInputException(file + " cannot be read: " + e, e);
      }
    }
    market.cells.sort(Comparator.comparing(Cell::time));
    Duration bar = market.bar();
    long width = bar == null ? 1 : bar.toMillis();
    double[] empty = new double[market.instruments.size()];
    Arrays.fill(empty, Double.NaN);
    for (Cell cell : market.cells) {
      long time = Math.floorDiv(cell.time.toEpochMilli(), width) * width;
      double[] row = market.bars.computeIfAbsent(time, t -> empty.clone());
      row[market.instruments.indexOf(cell.symbol)] = cell.value;
    }
    return market;
  }

  private void load(String file) throws IOException, NoSuchAlgorithmException {
    byte[] hash = MessageDigest.getInstance("SHA-256").digest(Files.readAllBytes(Path.of(file)));
    hashes.put(file, HexFormat.of().formatHex(hash));
    List<List<String>> rows;
    try (CsvReader<CsvRecord> reader = CsvReader.builder().ofCsvRecord(Path.of(file))) {
      rows = reader.stream().map(CsvRecord::getFields).toList();
    }
    List<String> header = rows.get(0);
    dated = rows.get(1).get(0).indexOf('-') == 4;
    boolean tall = header.size() > 2 && header.get(1).equalsIgnoreCase("symbol");
    int first = dated ? 1 : 0;
    instruments.addAll(
        tall
            ? rows.stream().skip(1).map(row -> row.get(1)).distinct().sorted().toList()
            : header.subList(first, header.size()));
    for (int n = 1; n < rows.size(); n++) {
      List<String> row = rows.get(n);
      Instant time =
          dated ? time(row.get(0)) : Instant.ofEpochMilli(values() == Values.PRICES ? n - 1 : n);
      for (int j = tall ? 2 : first; j < (tall ? 3 : row.size()); j++) {
        if (!row.get(j).isEmpty()) {
          String symbol = tall ? row.get(1) : header.get(j);
          cells.add(new Cell(time, symbol, Double.parseDouble(row.get(j)), cells.size()));
        }
      }
    }
  }

  private static Instant time(String text) {
    return text.length() == 10
        ? Instant.ofEpochMilli(LocalDate.parse(text).toEpochDay() * Timeline.DAY_MILLIS)
        : Instant.parse(text.replace(' ', 'T') + (text.endsWith("Z") ? "" : "Z"));
  }

  public List<String> instruments() {
    return instruments;
  }

  public Values values() {
    return Values.valueOf(
        options.getOrDefault("values", "prices").toUpperCase(Locale.ROOT).replace('-', '_'));
  }

  public double periodsPerYear() {
    return Double.parseDouble(options.getOrDefault("periods-per-year", "252"));
  }

  public long rows() {
    return bars.size() - (values() == Values.PRICES ? 1L : 0L);
  }

  public @Nullable Duration bar() {
    String text = options.get("bar");
    return text == null ? null : Durations.parse(text, "--bar");
  }

  public Timeline timeline() {
    if (!dated) {
      return Timeline.ROWS;
    }
    boolean midnights = bars.keySet().stream().allMatch(t -> t % Timeline.DAY_MILLIS == 0);
    return midnights ? Timeline.DATES : Timeline.INSTANTS;
  }

  public List<String> notes() {
    return List.of();
  }

  public List<String> warnings() {
    return List.of();
  }

  public Map<String, String> hashes() {
    return hashes;
  }

  public Map<String, String> resolved() {
    return options;
  }

  public void forEachBar(BarConsumer consumer) {
    bars.forEach((time, values) -> consumer.accept(time, values.clone()));
  }

  public void forEachTick(Consumer<Tick> consumer) {
    cells.forEach(c -> consumer.accept(new Tick(c.symbol, c.time, c.value, c.sequence)));
  }

  @Override
  public void close() {
    cells.clear();
  }
}
