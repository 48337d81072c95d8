package io.streamfolio.sweep.plan;

import io.streamfolio.accounting.OptionKey;
import io.streamfolio.accounting.Terms;
import io.streamfolio.allocators.Grid;
import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * A sweep as the user gave it, which is small enough to send to every subtask.
 *
 * @param lists the options that take several values, each as an {@code Axis}
 * @param rows how many rows of returns there are, or {@link #ENDLESS}
 */
public record Sweep(
    List<String> grids, Terms terms, Map<OptionKey<?>, String> lists, int instruments, long rows)
    implements Serializable {
  /** The number of rows in a live market. */
  public static final long ENDLESS = Long.MAX_VALUE;

  public Sweep {
    grids = List.copyOf(grids);
    lists = Map.copyOf(lists);
  }

  /**
   * Its points.
   *
   * @throws io.streamfolio.BadInputException if a grid or a list is malformed, or there are too
   *     many
   */
  public ParameterSpace space() {
    return new ParameterSpace(this, Map.of());
  }

  /** The same, without parsing again the grids that another sweep has too. */
  public ParameterSpace space(ParameterSpace other) {
    Map<String, Grid> parsed = new HashMap<>();
    other.grids().forEach(grid -> parsed.put(grid.toString(), grid));
    return new ParameterSpace(this, parsed);
  }

  public long scoredRows() {
    return rows - terms.training();
  }
}
