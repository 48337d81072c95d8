package io.streamfolio.input.layout;

import io.streamfolio.input.cell.Role;
import io.streamfolio.input.option.Findings;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What a table's columns mean.
 *
 * @param naming how a long table's row names its instrument
 * @param sequence the cell that orders ticks of one time, or -1
 * @param vacant cells that have no name, and so must hold nothing
 * @param crsp whether CRSP's conventions hold: returns are fractions, and a price may be negative
 */
public record TableLayout(
    List<Column> columns,
    List<TableLayout.Group> groups,
    TableLayout.@Nullable Naming naming,
    int sequence,
    List<Integer> vacant,
    boolean crsp) {

  /**
   * An instrument's columns.
   *
   * @param name empty if the row or the file's name gives that
   * @param slots its value first, and then whatever else bears on its true return
   */
  public record Series(List<Slot> slots, String name) {
    Series(Column column, String name) {
      this(List.of(new Slot(column, Role.UNKNOWN, column.label())), name);
    }

    public Column column() {
      return slots.get(0).column();
    }
  }

  /** One column of a series, under the name that it has within that. */
  public record Slot(Column column, Role role, String name) {
    /** Whether the user has given its role, so that the numbers have no say. */
    public boolean isGiven() {
      return column.given() != null;
    }

    public boolean isInverse() {
      return column.given() != null && column.given().inverse();
    }

    public String title() {
      return name.isEmpty() ? column.title() : Findings.quote(name);
    }
  }

  /**
   * The cells that name a row's instrument.
   *
   * @param lasting an identifier that outlasts the symbol
   * @param qualifiers what may tell two instruments of one symbol apart
   */
  public record Naming(int symbol, @Nullable Column lasting, List<Column> qualifiers) {}

  /** The series that share a column of times. */
  public record Group(@Nullable TimeColumn time, List<Series> series) {}

  public Set<Integer> valueCells() {
    Set<Integer> cells = new LinkedHashSet<>();
    for (Group group : groups) {
      for (Series series : group.series()) {
        series.slots.forEach(slot -> cells.add(slot.column.index()));
      }
    }
    return cells;
  }

  /** The cell's name in brackets, for a message; empty if it has none. */
  public String labelOf(int cell) {
    String label = columns.get(cell).label();
    return label.isEmpty() ? "" : " (" + label + ")";
  }
}
