package io.streamfolio.input.layout;

import io.streamfolio.BadInputException;
import io.streamfolio.input.cell.Role;
import io.streamfolio.input.layout.TableLayout.Series;
import io.streamfolio.input.option.Findings;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reads instruments' names, and the fields that they have, from a header of any height. */
final class Names {
  /** A column of one instrument's figures, such as the close of AAPL. */
  record Field(Column column, String instrument, String name, Role role) {
    Field {
      // Given for the whole of a name such as AAPL.Close, or by number.
      role =
          column.given() == null || column.given().role() == Role.INSTRUMENT ? role : column.role();
    }
  }

  private static final String JOINTS = " ._-:/|,(";
  private static final int LONGEST_PAIRED = 80;

  private final List<Column> all;
  private final List<Column> values;
  private final int height;

  Names(List<Column> all, List<Column> values) {
    this.all = all;
    this.values = values;
    height = all.get(0).labels().size();
  }

  /**
   * The columns as fields of instruments, in the header's order.
   *
   * @param wanted a name that marks the row of fields, even if it is no known word
   * @return nothing if the header names instruments alone
   */
  List<Field> fields(@Nullable String wanted) {
    for (int row = height - 1; row >= 0; row--) {
      if (namesFields(row, wanted)) {
        return twoRows(row);
      }
    }
    return height == 0 ? List.of() : joined();
  }

  /** Names such as AAA and AAA Volume, in which an instrument's own name heads its value. */
  List<Field> paired() {
    Set<String> labels = values.stream().map(Column::label).collect(Collectors.toSet());
    List<Field> fields = new ArrayList<>();
    boolean proven = false;
    for (Column column : values) {
      Field field = new Field(column, column.label(), "", Role.VALUE);
      String label = column.label();
      for (int at = 1;
          at < Math.min(label.length(), LONGEST_PAIRED) && column.given() == null;
          at++) {
        String left = trim(label.substring(0, at).replaceFirst("[._:/|-]$", ""));
        String right = trim(label.substring(at).replaceFirst("^[._:/|-]", ""));
        boolean joint = JOINTS.indexOf(label.charAt(at)) >= 0 || label.charAt(at) > 0x2e7f;
        String owner = labels.contains(left) ? left : labels.contains(right) ? right : "";
        if (joint && !owner.isEmpty() && !owner.equals(label)) {
          String name = owner.equals(left) ? right : left;
          Role role = Role.of(name);
          boolean counts = column.isWhole() && column.largest() > 1000 && isWild(column);
          if (role.isField() || counts) {
            field = new Field(column, owner, name, role.isField() ? role : Role.VOLUME);
            // A portfolio may be called Momentum High, but not Momentum Volume.
            proven |=
                counts
                    || role == Role.VOLUME
                    || role.isEvent()
                    || role.isReturn()
                    || (role == Role.FIGURE && column.largest() > 1e4);
          }
        }
      }
      fields.add(field);
    }
    // Close and Close Volume are one instrument's.
    boolean owners =
        fields.stream()
            .noneMatch(field -> field.name().isEmpty() && field.column().role().isPrice());
    return proven && owners && !labels.contains("") ? fields : List.of();
  }

  /** Whether it often moves by more than a price does. */
  private static boolean isWild(Column column) {
    double[] numbers = column.present();
    long wild =
        IntStream.range(1, numbers.length)
            .filter(row -> Math.abs(numbers[row] - numbers[row - 1]) > 0.05 * numbers[row - 1])
            .count();
    return 3 * wild >= 2L * numbers.length;
  }

  private boolean namesFields(int row, @Nullable String wanted) {
    int fields = 0;
    boolean price = false;
    boolean close = false;
    boolean events = false;
    Set<Role> seen = EnumSet.noneOf(Role.class);
    for (Column column : values) {
      Role role = column.role(row);
      if (wanted != null && Role.fold(column.labels().get(row)).equals(Role.fold(wanted))) {
        return true;
      }
      fields += role.isField() || (role == Role.VALUE && values.size() == 1) ? 1 : 0;
      price |= role.isPrice();
      close |= role == Role.CLOSE || role == Role.ADJUSTED;
      events |=
          role.isEvent()
              && (!column.isSmooth() || column.largest() <= 1)
              && column.negatives() == 0;
      seen.add(role);
    }
    price |= seen.contains(Role.BID) && seen.contains(Role.ASK);
    if (events && values.size() == fields + 1) {
      return true;
    }
    // LOW, OPEN and LAST are tickers too, so one such word among many proves nothing.
    return price
        ? 3 * fields >= values.size() || (values.size() < 30 && (close || fields >= 3))
        : 3 * fields > 2 * values.size();
  }

  private List<Field> twoRows(int fieldRow) {
    List<String> names = spread(fieldRow);
    List<String> owners = null;
    for (int row : rowsByTrust()) {
      Role corner = Role.of(all.get(0).labels().get(row));
      boolean labelled =
          all.get(0).labels().get(row).isEmpty() || corner.isSymbol() || corner.isTime();
      List<String> candidate = spread(row);
      boolean unique = areDistinct(pairs(candidate, names)) && !candidate.contains("");
      boolean needed = !areDistinct(names);
      if (row != fieldRow
          && unique
          && (needed || (labelled && isOneName(row, fieldRow, candidate)))) {
        owners = candidate;
        break;
      }
    }
    List<Field> fields = new ArrayList<>();
    for (int i = 0; i < values.size(); i++) {
      String name = names.get(i);
      fields.add(
          new Field(values.get(i), owners == null ? "" : owners.get(i), name, Role.of(name)));
    }
    return fields;
  }

  /** Below the fields, a row of one word is a unit unless it says otherwise. */
  private boolean isOneName(int row, int fieldRow, List<String> names) {
    boolean declared = Role.of(all.get(0).labels().get(row)).isSymbol();
    return Set.copyOf(names).size() == 1 && (row < fieldRow || declared);
  }

  /** Names such as AAPL.Close, Close_AAPL or ('Close', 'AAPL'), if an instrument has several. */
  private List<Field> joined() {
    List<Field> fields = new ArrayList<>();
    Set<String> instruments = new HashSet<>();
    int misses = 0;
    for (Column column : values) {
      Field field = split(column);
      if (field != null) {
        fields.add(field);
        instruments.add(field.instrument());
      } else if (3 * ++misses > values.size()) {
        return List.of();
      }
    }
    boolean priced =
        fields.stream().anyMatch(field -> field.role().isPrice() || field.role() == Role.BID);
    return priced && instruments.size() < fields.size() ? fields : List.of();
  }

  private static @Nullable Field split(Column column) {
    String label = column.label();
    Field best = null;
    for (int at = 1; at < label.length() - 1; at++) {
      if (JOINTS.indexOf(label.charAt(at)) >= 0) {
        String left = trim(label.substring(0, at));
        String right = trim(label.substring(at + 1));
        for (Field field :
            List.of(
                new Field(column, left, right, Role.of(right)),
                new Field(column, right, left, Role.of(left)))) {
          // The longest wins, so that "Adj Close" is not a close; and LOW_Close is LOW's close.
          boolean better = best == null || field.name().length() > best.name().length();
          if ((field.role().isField() || field.role() == Role.TOTAL)
              && !field.instrument().isEmpty()
              && better) {
            best = field;
          }
        }
      }
    }
    return best;
  }

  private static String trim(String text) {
    return text.replaceAll("^[\\s('\",]+|[\\s)'\",]+$", "");
  }

  /** Each column as an instrument, named by the header row that tells them apart. */
  List<Series> instruments() {
    List<String> names = null;
    for (int row : rowsByTrust()) {
      List<String> labels = values.stream().map(column -> column.labels().get(row)).toList();
      if (names == null && areDistinct(labels) && !labels.contains("")) {
        names = labels;
      }
    }
    if (names == null) {
      refuseCrossedRows();
      names = values.stream().map(Names::fullName).toList();
    }
    List<Series> series = new ArrayList<>();
    for (int i = 0; i < values.size(); i++) {
      series.add(new Series(values.get(i), names.get(i)));
    }
    return series;
  }

  private static String fullName(Column column) {
    String name = String.join(" ", column.labels()).strip();
    return name.isEmpty() ? "column " + (column.index() + 1) : name;
  }

  private void refuseCrossedRows() {
    for (int row = 1; row < height; row++) {
      if (areDistinct(pairs(spread(row - 1), spread(row)))) {
        throw new BadInputException(
            "each instrument seems to have several columns (%s). Choose one with --price-column."
                .formatted(Findings.some(values.stream().map(Names::fullName).toList(), 6)));
      }
    }
  }

  /** Header rows, the likeliest to hold names first: by their first cell, then from below. */
  private List<Integer> rowsByTrust() {
    Map<Integer, Integer> trust = new LinkedHashMap<>();
    for (int row = height - 1; row >= 0; row--) {
      Role corner = all.get(0).role(row);
      trust.put(
          row,
          corner == Role.SYMBOL || corner == Role.LASTING
              ? 0
              : corner.isTime() || corner == Role.NAME ? 1 : 2);
    }
    return trust.keySet().stream().sorted(Comparator.comparing(trust::get)).toList();
  }

  /** A row's labels, where a merged cell reaches to the right. */
  private List<String> spread(int row) {
    List<String> spread = new ArrayList<>();
    String last = "";
    int next = 0;
    for (Column column : all) {
      String label = column.labels().get(row);
      last = label.isEmpty() || Role.of(label).isTime() ? last : label;
      if (next < values.size() && values.get(next).index() == column.index()) {
        spread.add(label.isEmpty() ? last : label);
        next++;
      }
    }
    return spread;
  }

  private static List<String> pairs(List<String> first, List<String> second) {
    return IntStream.range(0, first.size())
        .mapToObj(i -> first.get(i) + "\n" + second.get(i))
        .toList();
  }

  private static boolean areDistinct(List<String> names) {
    return new HashSet<>(names).size() == names.size();
  }
}
