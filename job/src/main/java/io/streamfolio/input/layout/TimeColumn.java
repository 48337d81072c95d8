package io.streamfolio.input.layout;

import io.streamfolio.input.cell.Cells;
import io.streamfolio.input.cell.NumericTime;
import io.streamfolio.input.option.DateFormat;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Where a row's time is.
 *
 * @param cells one cell; a date and a clock; or, if {@code split}, year, month and perhaps day
 * @param numeric how a number stands for a time; null for text
 */
public record TimeColumn(List<Integer> cells, @Nullable NumericTime numeric, boolean split) {
  int first() {
    return cells.get(0);
  }

  public boolean isEmpty(Cells row) {
    return row.isEmpty(first());
  }

  String written(Cells row) {
    return cells.stream().map(row::text).collect(Collectors.joining(split ? "-" : " "));
  }

  /** Whether {@link #text} no longer follows the user's pattern. */
  boolean isRewritten(DateFormat format) {
    return split || cells.size() > 1 || format.pattern() == null;
  }

  /** The time as one text that a {@code Stamp} can scan. */
  String text(Cells row, DateFormat format) {
    if (split) {
      return written(row);
    }
    String date = row.text(first());
    if (numeric == NumericTime.DIGITS) {
      date = date.endsWith(".0") ? date.substring(0, date.length() - 2) : date;
      date = date.length() == 4 ? date + "-01" : date;
    }
    if (cells.size() == 1) {
      return date;
    }
    DateFormat.Spelling pattern = format.pattern();
    if (pattern != null) {
      String whole = pattern.toIso(written(row));
      String day = pattern.toIso(date);
      if (whole != null || day == null) {
        return whole == null ? "" : whole;
      }
      date = day;
    }
    // A sheet's date comes with a midnight, and hhmmss as a number has lost its leading zeros.
    date = date.endsWith("T00:00") ? date.substring(0, date.length() - 6) : date;
    String clock = row.text(cells.get(1));
    boolean lostZero = clock.indexOf(':') < 0 && clock.length() % 2 == 1;
    return date + " " + (clock.equals("0") ? "0000" : lostZero ? "0" + clock : clock);
  }
}
