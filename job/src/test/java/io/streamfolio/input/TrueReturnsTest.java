package io.streamfolio.input;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * A random market with dividends and splits, written in a random way, gives its true returns back.
 */
class TrueReturnsTest {
  private static final int DAYS = 60;

  /** The columns that each way of recording the actions has, beside the close. */
  private static final List<List<String>> WAYS =
      List.of(
          List.of("Dividend", "Split"),
          List.of("divCash", "splitFactor", "Adj Close"),
          List.of("RET"),
          List.of("Total Return"),
          List.of("adj_factor"),
          List.of("adj_factor", "Dividend", "Split"),
          List.of("pre_close"),
          List.of("TRI"));

  @TempDir Path folder;

  static IntStream seeds() {
    return IntStream.range(0, 300);
  }

  private static LocalDate date(int day) {
    return LocalDate.of(2022, 1, 3).plusWeeks(day / 5).plusDays(day % 5);
  }

  /** Each day's fields by their names, and its true return under "true". */
  private static List<Map<String, Double>> history(Random random) {
    List<Map<String, Double>> days = new ArrayList<>();
    double close = 20 + 200 * random.nextDouble();
    double worth = close;
    for (int day = 0; day < DAYS; day++) {
      double simple = day == 0 ? Double.NaN : 0.015 * random.nextGaussian();
      double growth = day == 0 ? 1 : 1 + simple;
      double split =
          day > 0 && random.nextInt(30) == 0 ? new double[] {2, 3, 1.5, 0.1}[random.nextInt(4)] : 1;
      double dividend =
          day > 0 && random.nextInt(15) == 0 ? 0.02 * random.nextDouble() * close / split : 0;
      close = close * growth / split - dividend;
      worth *= growth;
      Map<String, Double> fields =
          new HashMap<>(Map.of("true", simple, "RET", simple, "Total Return", 100 * simple));
      fields.putAll(
          Map.of(
              "Close",
              close,
              "Dividend",
              dividend,
              "divCash",
              dividend,
              "Split",
              split,
              "splitFactor",
              split));
      fields.putAll(
          Map.of(
              "Adj Close",
              0.7 * worth,
              "TRI",
              9 * worth,
              "adj_factor",
              worth / close,
              "pre_close",
              close / growth));
      fields.put("Volume", (double) random.nextInt(1_000_000));
      days.add(fields);
    }
    return days;
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void inAnyLayout(int seed) throws IOException {
    Random random = new Random(seed * 7919L);
    Map<String, List<Map<String, Double>>> market = new TreeMap<>();
    for (int j = random.nextInt(4); j >= 0; j--) {
      market.put("S" + j, history(random));
    }
    List<String> fields = new ArrayList<>(WAYS.get(seed % WAYS.size()));
    fields.addAll(List.of("Close", "Volume"));
    Collections.shuffle(fields, random);
    int layout = random.nextInt(3);
    Map<String, Map<String, Map<String, Object>>> files = new TreeMap<>();
    market.forEach(
        (name, days) -> {
          for (int day = 0; day < DAYS; day++) {
            Map<String, Object> row =
                files
                    .computeIfAbsent(layout == 0 ? name : "all", file -> new LinkedHashMap<>())
                    .computeIfAbsent(
                        layout == 1 ? name + day : "" + day, key -> new LinkedHashMap<>());
            row.put("Date", date(day));
            if (layout == 1) {
              row.put("Ticker", name);
            }
            for (String field : fields) {
              row.put(layout == 2 ? name + "." + field : field, days.get(day).get(field));
            }
          }
        });
    for (var file : files.entrySet()) {
      List<Map<String, Object>> rows = new ArrayList<>(file.getValue().values());
      if (random.nextBoolean()) {
        Collections.shuffle(rows, random);
      }
      write(file.getKey(), rows, random.nextInt(4));
    }

    Returns returns = Returns.of(folder, "");
    assertThat(returns.instruments()).containsExactlyInAnyOrderElementsOf(market.keySet());
    market.forEach(
        (name, days) ->
            assertThat(returns.of(name).values().stream().mapToDouble(r -> r).toArray())
                .as("%s in layout %d: %s", fields, layout, returns.remarks())
                .containsExactly(
                    days.stream().skip(1).mapToDouble(day -> day.get("true")).toArray(),
                    within(1e-9)));
  }

  private void write(String name, List<Map<String, Object>> rows, int format) throws IOException {
    if (format == 0) {
      Files.write(folder.resolve(name + ".parquet"), FormatsTest.parquet(rows));
    } else if (format == 1) {
      Stream<String> lines =
          rows.stream()
              .map(
                  row ->
                      row.entrySet().stream()
                          .map(
                              cell ->
                                  (cell.getValue() instanceof Double
                                          ? "\"%s\":%s"
                                          : "\"%s\":\"%s\"")
                                      .formatted(cell.getKey(), cell.getValue()))
                          .collect(joining(",", "{", "}")));
      Files.write(folder.resolve(name + ".jsonl"), lines.toList());
    } else {
      String delimiter = format == 2 ? "," : ";";
      List<String> lines = new ArrayList<>(List.of(String.join(delimiter, rows.get(0).keySet())));
      rows.forEach(
          row ->
              lines.add(
                  row.values().stream()
                      .map(
                          cell ->
                              cell.toString()
                                  .replace("NaN", "")
                                  .replace(".", format == 2 ? "." : ","))
                      .collect(joining(delimiter))));
      Files.write(folder.resolve(name + ".csv"), lines);
    }
  }
}
