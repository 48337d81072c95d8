package io.streamfolio.input.table;

import io.streamfolio.input.cell.Cells;
import io.streamfolio.input.cell.Role;
import io.streamfolio.input.file.Bounds;
import io.streamfolio.input.file.Rows;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A table's rows of data, up to its footer or the next table. */
public final class Body implements Rows {
  private static final int LONGEST_BREAK = 60;

  private final Lookahead rows;
  private final List<Cells> header;
  private final Shape shape;
  private final long firstLine;
  private boolean ended;
  private int emptyRows;
  private int comments;

  /** Blank rows and comments, less two for each row of data. */
  private long idle;

  Body(Lookahead rows, List<Cells> header, Shape shape, long firstLine) {
    this.rows = rows;
    this.header = header;
    this.shape = shape;
    this.firstLine = firstLine;
  }

  @Override
  public @Nullable Cells next() {
    emptyRows = 0;
    boolean afterBlank = false;
    for (Cells row = ended ? null : rows.next(); row != null; row = rows.next()) {
      if (row.line() < firstLine) {
        continue;
      }
      if (row.line() == firstLine || shape.fits(row)) {
        idle -= 2;
        return row;
      }
      Bounds.checkIdle(rows.sheet(), ++idle, row.line());
      if (row.isBlank()) {
        afterBlank = true;
        emptyRows += row.size() >= shape.width() || shape.width() == 1 ? 1 : 0;
      } else if (Shape.isComment(row) || (!afterBlank && repeatsHeader(row))) {
        comments++;
      } else {
        Cells stranger = row.copy();
        ended = endsAt(stranger, afterBlank);
        if (!ended) {
          return stranger;
        }
        rows.unread(List.of(stranger));
        break;
      }
    }
    return null;
  }

  /** The rows of empty cells just before the last row, which count in a table without times. */
  public int emptyRows() {
    return emptyRows;
  }

  /** The comments and repeated headers so far. */
  int comments() {
    return comments;
  }

  /** What follows the table, once it has been read. */
  Lookahead rest() {
    return rows;
  }

  private boolean repeatsHeader(Cells row) {
    String text = row.joined();
    return header.stream().anyMatch(names -> names.joined().equals(text));
  }

  /** Whether a row that is not data starts a footer or another table. If not, it is a fault. */
  private boolean endsAt(Cells stranger, boolean afterBlank) {
    List<Cells> seen = new ArrayList<>();
    boolean apart = afterBlank;
    boolean headed = isHeader(stranger, apart);
    boolean resumes = false;
    while (!resumes && seen.size() < LONGEST_BREAK) {
      Cells row = rows.next();
      if (row == null) {
        break;
      }
      seen.add(row.copy());
      resumes = shape.fits(row);
      apart |= row.isBlank();
      headed |= !resumes && isHeader(row, apart);
    }
    rows.unread(seen);
    if (resumes) {
      return headed;
    }
    boolean full = 2 * stranger.filled() > shape.width();
    return afterBlank
        || Role.of(stranger.text(0)) == Role.SUMMARY
        || !full
        || (shape.hasTimes() && !Shape.hasNumber(stranger, -1));
  }

  private boolean isHeader(Cells row, boolean apart) {
    boolean timed = Role.of(row.text(shape.key())).isTime();
    boolean names = timed || !Shape.hasNumber(row, -1) || (apart && row.isEmpty(shape.key()));
    return !row.isBlank()
        && (repeatsHeader(row) || (names && row.width() >= Math.min(2, shape.width())))
        && (apart || timed || repeatsHeader(row));
  }

  @Override
  public void close() {
    rows.close();
  }
}
