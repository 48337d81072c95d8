package io.streamfolio.input.table;

import io.streamfolio.input.cell.Cells;
import io.streamfolio.input.table.Classifier.Kind;
import java.util.Arrays;
import java.util.stream.IntStream;

/** What a table's rows look like, by which they are told from titles, headers and footers. */
final class Shape {
  private final Classifier classifier;
  private final Kind[] kinds;
  private final int[] times;
  private final int firstNumber;

  Shape(Classifier classifier, Cells model) {
    this.classifier = classifier;
    kinds = classifier.kinds(model);
    times = IntStream.range(0, kinds.length).filter(cell -> kinds[cell] == Kind.TIME).toArray();
    firstNumber = Math.max(0, Arrays.asList(kinds).indexOf(Kind.NUMBER));
  }

  int width() {
    return kinds.length;
  }

  boolean hasTimes() {
    return times.length > 0;
  }

  /** The cell that tells most about a row: its time, or else its first number. */
  int key() {
    return hasTimes() ? times[0] : firstNumber;
  }

  boolean hasTime(Cells row) {
    for (int time : times) {
      if (classifier.kind(row, time) == Kind.TIME) {
        return true;
      }
    }
    return false;
  }

  /** Whether the row belongs to the table. A faulty one does too, so that it is refused. */
  boolean fits(Cells row) {
    if (hasTimes()) {
      return row.isBinaryTime(times[0])
          || (row.hasDigit(times[0]) && hasNumber(row, times[0]))
          || hasTime(row);
    } else if (Classifier.isNumber(row, firstNumber)) {
      return true;
    }
    for (int cell = 0; cell < row.size(); cell++) {
      boolean expected = cell < kinds.length && kinds[cell] == Kind.TEXT;
      if (!expected && classifier.kind(row, cell) == Kind.TEXT) {
        return false;
      }
    }
    return !row.isBlank() && (row.filled() > 1 || classifier.kind(row, 0) != Kind.TEXT);
  }

  static boolean hasNumber(Cells row, int except) {
    for (int cell = 0; cell < row.size(); cell++) {
      if (cell != except && Classifier.isNumber(row, cell)) {
        return true;
      }
    }
    return false;
  }

  static boolean isComment(Cells row) {
    String first = row.text(0);
    return (first.startsWith("#") && !Classifier.isMissing(first)) || first.startsWith("//");
  }
}
