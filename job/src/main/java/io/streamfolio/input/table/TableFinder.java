package io.streamfolio.input.table;

import io.streamfolio.BadInputException;
import io.streamfolio.input.cell.Cells;
import io.streamfolio.input.cell.Role;
import io.streamfolio.input.file.Bounds;
import io.streamfolio.input.file.Sheet;
import io.streamfolio.input.option.ReadOptions;
import io.streamfolio.input.table.Classifier.Kind;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Finds where the next table starts, and which rows above it are its header. */
final class TableFinder {
  private static final int REMEMBERED_ROWS = 40;
  private static final int SAMPLE_ROWS = 200;
  private static final int SAMPLE_CELLS = 3000;
  private static final int SMALLEST_SAMPLE = 12;

  private final Sheet sheet;
  private final Lookahead rows;
  private final ReadOptions options;
  private final Classifier classifier;
  private final List<Cells> above = new ArrayList<>();
  private @Nullable Cells firstForgotten;

  TableFinder(Sheet sheet, Lookahead rows, ReadOptions options) {
    this.sheet = sheet;
    this.rows = rows;
    this.options = options;
    classifier = new Classifier(options);
  }

  /** A table, and its rows after the sample. */
  record Found(Table table, Body remainder) {}

  /**
   * The next table: two alike rows of figures in succession.
   *
   * @param lenient whether, failing that, a single row will do
   */
  @Nullable Found next(boolean lenient) {
    above.clear();
    firstForgotten = null;
    Kind[] previous = null;
    long idle = 0;
    for (Cells row = rows.next(); row != null; row = rows.next()) {
      Bounds.checkIdle(sheet, ++idle, row.line());
      if (row.isBlank()) {
        if (!above.isEmpty() && !above.get(above.size() - 1).isBlank()) {
          above.add(row.copy());
        }
        continue;
      }
      while (above.size() >= REMEMBERED_ROWS) {
        Cells forgotten = above.remove(0);
        if (firstForgotten == null && Shape.hasNumber(forgotten, -1)) {
          firstForgotten = forgotten;
        }
      }
      above.add(row.copy());
      Kind[] kinds = classifier.kinds(row);
      boolean figures = hasFigures(kinds) && !Shape.isComment(row);
      if (figures && previous != null && areAlike(previous, kinds)) {
        return start(above.size() - 1, before(above.size() - 1));
      }
      previous = figures ? kinds : null;
    }
    return lenient ? loneRow() : null;
  }

  /** The rows that the last search passed without finding a table. */
  List<Cells> passed() {
    return above.stream().filter(row -> !row.isBlank()).toList();
  }

  private @Nullable Found loneRow() {
    for (Kind wanted : List.of(Kind.TIME, Kind.NUMBER)) {
      for (int i = above.size() - 1; i >= 0; i--) {
        Kind[] kinds = classifier.kinds(above.get(i));
        if (Classifier.count(kinds, wanted) > 0 && Classifier.count(kinds, Kind.NUMBER) > 0) {
          return start(i, i);
        }
      }
    }
    return null;
  }

  /** Text may stand beside figures, but a label with one value is a remark. */
  private static boolean hasFigures(Kind[] kinds) {
    int numbers = Classifier.count(kinds, Kind.NUMBER);
    int times = Classifier.count(kinds, Kind.TIME);
    if (Classifier.count(kinds, Kind.TEXT) == 0) {
      return numbers + times > 0;
    }
    int values = numbers + Classifier.count(kinds, Kind.MISSING);
    return (values > 0 && values + times >= 2 && numbers + times > 0) || kinds[0] == Kind.TIME;
  }

  private static boolean areAlike(Kind[] first, Kind[] second) {
    for (int cell = 0; cell < Math.min(first.length, second.length); cell++) {
      if (first[cell] != second[cell] && isFilled(first[cell]) && isFilled(second[cell])) {
        return false;
      }
    }
    return (Classifier.count(first, Kind.TIME) > 0) == (Classifier.count(second, Kind.TIME) > 0);
  }

  private static boolean isFilled(Kind kind) {
    return kind != Kind.EMPTY && kind != Kind.MISSING;
  }

  /** The nearest row above that is not blank, or -1. */
  private int before(int index) {
    int i = index - 1;
    while (i >= 0 && above.get(i).isBlank()) {
      i--;
    }
    return i;
  }

  private Found start(int model, int known) {
    Shape shape = new Shape(classifier, above.get(model));
    int first = earliestAlike(known, model, shape);
    while (before(first) >= 0 && isFaultyData(before(first), first, shape)) {
      first = before(first);
    }
    if (firstForgotten != null && before(first) < 0) {
      throw new BadInputException(
          sheet.place(firstForgotten.line())
              + ": from here on, the rows mix text and numbers in the same columns. If a text"
              + " means no data, list it in --missing.");
    }
    if (first < model && isNumberedHeader(first)) {
      first = above.get(first + 1).isBlank() ? first + 2 : first + 1;
    }
    List<Cells> header = header(first, shape);
    long top = header.isEmpty() ? above.get(first).line() : header.get(0).line();
    List<Cells> preamble = passed().stream().filter(row -> row.line() < top).toList();
    rows.unread(above.subList(first, above.size()));
    Body body = new Body(rows, header, shape, above.get(first).line());
    List<Cells> sample = new ArrayList<>();
    int wanted = Math.max(SMALLEST_SAMPLE, Math.min(SAMPLE_ROWS, SAMPLE_CELLS / shape.width()));
    while (sample.size() < wanted) {
      Cells row = body.next();
      if (row == null) {
        break;
      }
      sample.add(row.copy());
    }
    return new Found(new Table(sheet, preamble, header, shape, sample), body);
  }

  /** Sound rows above a faulty one or a comment are data too. */
  private int earliestAlike(int known, int model, Shape shape) {
    Kind[] wanted = classifier.kinds(above.get(model));
    int first = known;
    for (int i = known - 1; i >= 0 && (shape.hasTimes() || !above.get(i).isBlank()); i--) {
      Kind[] kinds = classifier.kinds(above.get(i));
      boolean alike = kinds.length == wanted.length && hasFigures(kinds) && areAlike(kinds, wanted);
      boolean underText = i > 0 && Classifier.count(kinds, Kind.NUMBER) > 0;
      first = alike && underText && shape.fits(above.get(i)) ? i : first;
    }
    return first;
  }

  /** A first row with a fault must be refused, and not be taken for a header or a title. */
  private boolean isFaultyData(int index, int below, Shape shape) {
    Cells row = above.get(index);
    Role key = Role.of(row.text(shape.key()));
    if (shape.hasTime(row)) {
      return true;
    } else if (index + 1 < below || key.isTime() || key.isSymbol() || Shape.isComment(row)) {
      return false;
    }
    Kind[] kinds = classifier.kinds(row);
    boolean underHeader = index > 0 && above.get(index - 1).width() >= Math.max(1, row.width());
    if (Classifier.count(kinds, Kind.NUMBER) == 0) {
      return underHeader && !shape.hasTimes() && Classifier.count(kinds, Kind.TEXT) == 0;
    }
    boolean decimals = false;
    for (int cell = 0; cell < kinds.length; cell++) {
      decimals |=
          kinds[cell] == Kind.NUMBER && !row.text(cell).chars().allMatch(Character::isDigit);
    }
    return options.headerRows == null
        && 2 * row.size() > shape.width()
        && (decimals || underHeader);
  }

  /** Names that are numbers: 0, 1, 2 as pandas writes them, or any if a header was promised. */
  private boolean isNumberedHeader(int index) {
    Cells row = above.get(index);
    if (options.headerRows != null) {
      return options.headerRows > 0 && before(index) < 0;
    }
    int start = row.isEmpty(0) ? 1 : 0;
    boolean counts = row.width() >= 2 && before(index) < 0;
    for (int cell = start; cell < row.width(); cell++) {
      counts &= row.text(cell).equals(Integer.toString(cell - start));
    }
    return counts;
  }

  private List<Cells> header(int first, Shape shape) {
    List<Cells> header = new ArrayList<>();
    for (int i = before(first); i >= 0; i--) {
      Cells row = above.get(i);
      if (options.headerRows != null) {
        if (header.size() < options.headerRows && !row.isBlank()) {
          header.add(0, row);
        }
        continue;
      }
      boolean names = row.width() > 1 || (header.isEmpty() && shape.width() == 1);
      boolean remark = Shape.isComment(row) && row.filled() < shape.width();
      if (header.isEmpty() && (remark || row.isBlank())) {
        continue;
      }
      // Some write the time's name alone in a last header row, or a lone name above times.
      boolean lone =
          header.isEmpty()
              && (Role.of(row.text(0)).isTime() || (shape.width() == 2 && shape.hasTimes()));
      boolean aligned = header.isEmpty() || sheet.isRagged() || row.size() >= shape.width() - 1;
      if (row.isBlank() || remark || !aligned || !(names || lone)) {
        break;
      }
      header.add(0, row);
    }
    return header;
  }
}
