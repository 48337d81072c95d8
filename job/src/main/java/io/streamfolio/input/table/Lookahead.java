package io.streamfolio.input.table;

import io.streamfolio.input.cell.Cells;
import io.streamfolio.input.file.Rows;
import io.streamfolio.input.file.Sheet;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Rows that can be put back after a look at them. */
final class Lookahead implements Rows {
  private final Sheet sheet;
  private final Rows rows;
  private final Deque<Cells> returned = new ArrayDeque<>();

  Lookahead(Sheet sheet) {
    this.sheet = sheet;
    rows = sheet.open();
  }

  Sheet sheet() {
    return sheet;
  }

  @Override
  public @Nullable Cells next() {
    return returned.isEmpty() ? rows.next() : returned.removeFirst();
  }

  /** Puts back copies of rows, in the order in which they were read. */
  void unread(List<Cells> copies) {
    for (int i = copies.size() - 1; i >= 0; i--) {
      returned.addFirst(copies.get(i));
    }
  }

  @Override
  public void close() {
    rows.close();
  }
}
