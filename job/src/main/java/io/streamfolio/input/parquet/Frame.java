package io.streamfolio.input.parquet;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.streamfolio.BadInputException;
import java.io.IOException;
import java.time.Period;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.parquet.format.KeyValue;
import org.jspecify.annotations.Nullable;

/**
 * What pandas and Arrow note of a table beside its Parquet schema: its index, zones and headers.
 */
final class Frame {
  private static final Pattern ZONE = Pattern.compile("[A-Z][a-z]+(/[A-Za-z_-]+){1,2}");
  private static final Pattern QUOTED = Pattern.compile("'([^']*)'|\"([^\"]*)\"");

  private final List<String> index = new ArrayList<>();
  private final List<String> levels = new ArrayList<>();
  private final Map<String, String> types = new HashMap<>();
  private final Map<String, ZoneId> zones = new HashMap<>();
  private ZoneId usualZone = ZoneOffset.UTC;

  Frame(@Nullable List<KeyValue> metadata) throws IOException {
    for (KeyValue entry : requireNonNullElse(metadata, List.<KeyValue>of())) {
      if (entry.getKey().equals("pandas") && entry.isSetValue()) {
        readPandas(new ObjectMapper().readTree(entry.getValue()));
      } else if (entry.getKey().equals("ARROW:schema") && entry.isSetValue()) {
        // A FlatBuffer, in which a zone's name stands as plain text.
        String schema = new String(Base64.getMimeDecoder().decode(entry.getValue()), ISO_8859_1);
        Set<String> named =
            ZONE.matcher(schema)
                .results()
                .map(MatchResult::group)
                .filter(ZoneId.getAvailableZoneIds()::contains)
                .collect(Collectors.toSet());
        usualZone = named.size() == 1 ? ZoneId.of(named.iterator().next()) : usualZone;
      }
    }
  }

  private void readPandas(JsonNode pandas) {
    pandas.path("index_columns").forEach(name -> index.add(name.asText()));
    pandas.path("column_indexes").forEach(level -> levels.add(level.path("name").asText("")));
    for (JsonNode column : pandas.path("columns")) {
      types.put(column.path("field_name").asText(), column.path("numpy_type").asText());
      String zone = column.path("metadata").path("timezone").asText("");
      if (zone.matches("[+-]\\d\\d:\\d\\d")
          || (!zone.isEmpty() && ZoneId.getAvailableZoneIds().contains(zone))) {
        zones.put(column.path("field_name").asText(), ZoneId.of(zone).normalized());
      }
    }
  }

  /** What a column of pandas' periods counts from 1970; null for any other column. */
  @Nullable Period periodOf(String column) {
    String type = types.getOrDefault(column, "");
    return switch (type.startsWith("period[") ? type.substring(7, type.length() - 1) : "") {
      case "" -> null;
      case "D" -> Period.ofDays(1);
      case "M" -> Period.ofMonths(1);
      case "Q-DEC" -> Period.ofMonths(3);
      case "Y-DEC", "A-DEC" -> Period.ofYears(1);
      default ->
          throw new BadInputException(
              "has a column of " + type + ", which is not read. Write it with to_timestamp().");
    };
  }

  ZoneId zoneOf(String column) {
    return zones.getOrDefault(column, usualZone);
  }

  private static boolean isUnnamed(Leaf column) {
    return column.name.matches("__index_level_\\d+__|__null_dask_index__");
  }

  /** With the index first, unless that only numbers the rows. */
  List<Leaf> arrange(List<Leaf> columns) {
    return columns.stream()
        .filter(column -> !(isUnnamed(column) && column.isInteger()))
        .sorted(Comparator.comparing(column -> !index.contains(column.name) && !isUnnamed(column)))
        .toList();
  }

  /** A row for each level of the names, which pandas writes as ('Close', 'AAPL'). */
  List<List<String>> header(List<Leaf> columns) {
    int height = Math.max(1, levels.size());
    List<List<String>> rows = new ArrayList<>();
    for (int level = 0; level < height; level++) {
      List<String> row = new ArrayList<>();
      for (Leaf column : columns) {
        List<String> parts =
            height == 1 || !column.name.startsWith("(")
                ? List.of()
                : QUOTED
                    .matcher(column.name)
                    .results()
                    .map(part -> requireNonNullElse(part.group(1), part.group(2)))
                    .toList();
        boolean lowest = level == height - 1;
        row.add(
            parts.size() == height
                ? parts.get(level)
                : lowest && !isUnnamed(column) ? column.name : "");
      }
      rows.add(row);
    }
    return rows;
  }
}
