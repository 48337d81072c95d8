package io.streamfolio.input.table;

import io.streamfolio.input.cell.Cells;
import io.streamfolio.input.cell.Doubles;
import io.streamfolio.input.cell.Numeral;
import io.streamfolio.input.cell.Stamp;
import io.streamfolio.input.option.ReadOptions;
import java.util.Locale;
import java.util.Set;

/** Tells what a cell looks like, before its column's meaning is known. */
public final class Classifier {
  public enum Kind {
    EMPTY,
    MISSING,
    NUMBER,
    TIME,
    CLOCK,
    TEXT
  }

  private static final Set<String> MISSING =
      Set.of(
          ("n/a na n.a. n.a nan null none nil nd n/d n.d. k.a. n.v. . .. - -- --- \u2013 \u2014"
               + " <na> \\n"
               + " missing #na #nv #n/d #n/b #н/д #div/0! #value! #num! #ref! #null! #name? #wert!"
               + " #valeur!")
              .split(" ", -1));

  private final ReadOptions options;
  private final Stamp stamp = new Stamp();

  public Classifier(ReadOptions options) {
    this.options = options;
  }

  public static boolean isMissing(String text) {
    String lower = text.toLowerCase(Locale.ROOT);
    return MISSING.contains(lower) || lower.startsWith("#n/a");
  }

  public Kind kind(Cells row, int cell) {
    if (row.isEmpty(cell)) {
      return Kind.EMPTY;
    } else if (!options.missing.isEmpty() && options.missing.contains(row.text(cell))) {
      return Kind.MISSING;
    } else if (isNumber(row, cell)) {
      return Kind.NUMBER;
    } else if (isMissing(row.text(cell))) {
      return Kind.MISSING;
    } else if (!row.hasDigit(cell)) {
      return Kind.TEXT;
    }
    int from = row.from(cell);
    int to = row.to(cell);
    if (options.dateFormat.scan(stamp, row.chars(), from, to) && stamp.isDate()) {
      return Kind.TIME;
    } else if (!stamp.scan(row.chars(), from, to)) {
      return Kind.TEXT;
    }
    return stamp.isClock() ? Kind.CLOCK : stamp.isDate() ? Kind.TIME : Kind.TEXT;
  }

  public Kind[] kinds(Cells row) {
    Kind[] kinds = new Kind[row.size()];
    for (int cell = 0; cell < kinds.length; cell++) {
      kinds[cell] = kind(row, cell);
    }
    return kinds;
  }

  static boolean isPlainNumber(Cells row, int cell) {
    return !Double.isNaN(Doubles.parse(row.chars(), row.from(cell), row.to(cell), '.'));
  }

  public static boolean isNumber(Cells row, int cell) {
    if (row.isBinaryNumber(cell) || row.isBinaryTime(cell)) {
      return row.isBinaryNumber(cell);
    }
    return isPlainNumber(row, cell)
        || (row.hasDigit(cell) && Numeral.parse(row.text(cell)) != null);
  }

  public static int count(Kind[] kinds, Kind wanted) {
    int count = 0;
    for (Kind kind : kinds) {
      count += kind == wanted ? 1 : 0;
    }
    return count;
  }
}
