package io.streamfolio.sandbox;

import com.fasterxml.jackson.databind.JsonNode;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.NamedCsvRecord;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** What a backtest and a live job must agree on. Boxed doubles are equal only bit for bit. */
record Decision(long sequence, String time, Map<String, Double> weights) {
  static List<Decision> of(List<JsonNode> allocations, String portfolio) {
    List<Decision> decisions = new ArrayList<>();
    for (JsonNode allocation : allocations) {
      if (allocation.get("portfolio").asText().equals(portfolio)) {
        Map<String, Double> weights = new TreeMap<>();
        allocation
            .get("weights")
            .properties()
            .forEach(w -> weights.put(w.getKey(), w.getValue().asDouble()));
        decisions.add(
            new Decision(
                allocation.get("sequence").asLong(), allocation.get("time").asText(), weights));
      }
    }
    return decisions;
  }

  /** Runs {@code backtest}; the options are separated by spaces. */
  static List<Decision> backtest(Path folder, Path market, String options) throws IOException {
    return run("backtest", folder, market, options, "");
  }

  /** Runs {@code sweep}, and gives what its walk-forward selection held. */
  static List<Decision> walkForward(Path folder, Path market, String options) throws IOException {
    return run("sweep", folder, market, options, "walk-forward");
  }

  private static List<Decision> run(
      String name, Path folder, Path market, String options, String strategy) throws IOException {
    Path out = Files.createTempDirectory(folder, name);
    List<Object> command =
        new ArrayList<>(List.of(name, market, "--out", out, "--values", "prices"));
    command.addAll(List.of(options.split(" ")));
    Cli.succeed(command.toArray());
    Map<String, Map<String, Double>> byTime = new LinkedHashMap<>();
    try (CsvReader<NamedCsvRecord> rows =
        CsvReader.builder().ofNamedCsvRecord(out.resolve("weights.csv"))) {
      for (NamedCsvRecord row : rows) {
        if (!row.getField("strategy").startsWith(strategy)) {
          continue;
        }
        byTime
            .computeIfAbsent(row.getField("time"), time -> new TreeMap<>())
            .put(row.getField("instrument"), Double.valueOf(row.getField("weight")));
      }
    }
    List<Decision> decisions = new ArrayList<>();
    byTime.forEach((time, weights) -> decisions.add(new Decision(decisions.size(), time, weights)));
    return decisions;
  }

  /** The decisions from one on, as a portfolio that publishes only those numbers them. */
  static List<Decision> from(List<Decision> decisions, int first) {
    return decisions.stream()
        .skip(first)
        .map(each -> new Decision(each.sequence - first, each.time, each.weights))
        .toList();
  }
}
