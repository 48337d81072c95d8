package io.streamfolio.input.layout;

import io.streamfolio.input.cell.Role;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What a table's columns mean.
 *
 * @param symbol the cell that names the instrument of a long table's row, or -1
 * @param sequence the cell that orders ticks of one time, or -1
 * @param vacant cells that have no name, and so must hold nothing
 * @param role what the header calls the values that are read
 */
public record TableLayout(
    List<Column> columns,
    List<TableLayout.Group> groups,
    int symbol,
    int sequence,
    List<Integer> vacant,
    Role role) {
  /** A column of values, and its instrument; empty if the row or the file's name gives that. */
  public record Series(Column column, String name) {}

  /** The series that share a column of times. */
  public record Group(@Nullable TimeColumn time, List<Series> series) {}

  public Set<Integer> valueCells() {
    Set<Integer> cells = new LinkedHashSet<>();
    groups.forEach(group -> group.series().forEach(series -> cells.add(series.column().index())));
    return cells;
  }

  /** The cell's name in brackets, for a message; empty if it has none. */
  public String labelOf(int cell) {
    String label = columns.get(cell).label();
    return label.isEmpty() ? "" : " (" + label + ")";
  }
}
