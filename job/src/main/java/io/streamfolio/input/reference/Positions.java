package io.streamfolio.input.reference;

import io.streamfolio.input.option.Findings;
import java.util.List;
import java.util.Map;

/** Finds the traded instruments that a side table names, under any of their symbols. */
record Positions(List<String> names, Map<String, Integer> columns) {
  static final int CASH = -1;
  static final int UNKNOWN = -2;

  /**
   * An instrument's place, {@link #CASH} or {@link #UNKNOWN}. Our own files put ' before some
   * names.
   */
  int of(String name) {
    Integer column = columns.getOrDefault(name, columns.get(name.replaceFirst("^'", "")));
    return column != null ? column : name.equalsIgnoreCase("cash") ? CASH : UNKNOWN;
  }

  String lacks(String name) {
    return "%s is none of the traded instruments (%s); add its prices, or correct or remove it"
        .formatted(Findings.quote(name), Findings.some(names, 8));
  }
}
