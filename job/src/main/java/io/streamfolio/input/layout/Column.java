package io.streamfolio.input.layout;

import io.streamfolio.input.cell.Cells;
import io.streamfolio.input.cell.Codes;
import io.streamfolio.input.cell.Doubles;
import io.streamfolio.input.cell.Numeral;
import io.streamfolio.input.cell.Role;
import io.streamfolio.input.option.Findings;
import io.streamfolio.input.option.GivenRoles;
import io.streamfolio.input.table.Classifier;
import io.streamfolio.input.table.Classifier.Kind;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One column's names, one for each header row, and its cells in the table's sample. */
public final class Column {
  private final int index;
  private final List<Cells> sample;
  private final Kind[] kinds;
  private List<String> labels = List.of();
  private List<Role> roles = List.of();
  private GivenRoles.@Nullable Given given;
  private Findings.ColumnUse use = new Findings.ColumnUse("", "");

  Column(int index, List<Cells> sample, Classifier classifier) {
    this.index = index;
    this.sample = sample;
    kinds = new Kind[sample.size()];
    for (int row = 0; row < kinds.length; row++) {
      kinds[row] = classifier.kind(sample.get(row), index);
    }
  }

  /** Takes its names from the header, whose cells may start {@code shift} columns in. */
  void name(List<Cells> header, int shift, GivenRoles overrides) {
    List<String> names = new ArrayList<>();
    List<Role> meanings = new ArrayList<>();
    for (Cells row : header) {
      String text = index < shift ? "" : row.text(index - shift);
      text = index == 0 && text.startsWith("# ") ? text.substring(2) : text;
      names.add(text);
      GivenRoles.Given said = overrides.of(text);
      given = said == null ? given : said;
      meanings.add(said == null ? Role.of(text) : said.role());
    }
    labels = names;
    roles = meanings;
    if (given == null
        && (given = overrides.of(Integer.toString(index + 1))) != null
        && !roles.isEmpty()) {
      roles.set(roles.size() - 1, given.role());
    }
    String whole = String.join(" ", labels).strip();
    use = new Findings.ColumnUse(whole.isEmpty() ? title() : Findings.quote(whole), "");
    allowCodes(role());
  }

  /** A letter among returns is a missing one, and 3:2 among splits is a number. */
  void allowCodes(Role role) {
    for (int row = 0; row < kinds.length; row++) {
      String text =
          kinds[row] == Kind.TEXT || kinds[row] == Kind.CLOCK ? sample.get(row).text(index) : "";
      if ((role.isReturn() || role == Role.DELISTING) && Codes.isLetter(text)) {
        kinds[row] = Kind.MISSING;
      } else if (role == Role.SPLIT && !Double.isNaN(Codes.ratio(text))) {
        kinds[row] = Kind.NUMBER;
      }
    }
  }

  /** What {@code --roles} says of it. */
  GivenRoles.@Nullable Given given() {
    return given;
  }

  public Findings.ColumnUse use() {
    return use;
  }

  void leaveOut(String why) {
    use.is("left out: " + why);
  }

  public int index() {
    return index;
  }

  List<String> labels() {
    return labels;
  }

  Role role(int headerRow) {
    return roles.get(headerRow);
  }

  /** Its lowest name, or empty. */
  public String label() {
    for (int row = labels.size() - 1; row >= 0; row--) {
      if (!labels.get(row).isEmpty()) {
        return labels.get(row);
      }
    }
    return "";
  }

  /** The role of its lowest name that has one. */
  Role role() {
    if (given != null) {
      return given.role();
    }
    for (int row = roles.size() - 1; row >= 0; row--) {
      if (roles.get(row) != Role.UNKNOWN) {
        return roles.get(row);
      }
    }
    return Role.UNKNOWN;
  }

  /** Whether it is CRSP's number of a security, and every row has one. */
  public boolean isPermanentNumber() {
    return role() == Role.LASTING
        && count(Kind.EMPTY) == 0
        && labels.stream().anyMatch(label -> Role.fold(label).matches("l?permno"));
  }

  boolean isCalled(String name) {
    String word = Role.fold(name);
    return labels.stream()
        .anyMatch(l -> word.isEmpty() ? l.equals(name) : Role.fold(l).equals(word));
  }

  /** How messages call it. */
  public String title() {
    return label().isEmpty() ? "column " + (index + 1) : Findings.quote(label());
  }

  int count(Kind kind) {
    return Classifier.count(kinds, kind);
  }

  /** The commonest kind among the cells that hold something; {@code EMPTY} if none does. */
  Kind kind() {
    Kind commonest = Kind.EMPTY;
    int most = 0;
    for (Kind kind : List.of(Kind.TIME, Kind.CLOCK, Kind.NUMBER, Kind.TEXT)) {
      if (count(kind) > most) {
        most = count(kind);
        commonest = kind;
      }
    }
    return commonest;
  }

  /** The cells of one kind. */
  List<String> texts(Kind kind) {
    List<String> texts = new ArrayList<>();
    for (int row = 0; row < kinds.length; row++) {
      if (kinds[row] == kind) {
        texts.add(sample.get(row).text(index));
      }
    }
    return texts;
  }

  /** A rough reading of each row, good enough to tell the layout; NaN where there is no number. */
  double[] numbers(char preferredMark) {
    double[] numbers = new double[kinds.length];
    for (int row = 0; row < numbers.length; row++) {
      Cells cells = sample.get(row);
      numbers[row] =
          Doubles.parse(cells.chars(), cells.from(index), cells.to(index), preferredMark);
      Numeral numeral = Double.isNaN(numbers[row]) ? Numeral.parse(cells.text(index)) : null;
      if (numeral != null) {
        double value = numeral.value(preferredMark);
        numbers[row] =
            Double.isNaN(value) ? numeral.value(preferredMark == '.' ? ',' : '.') : value;
      }
    }
    return numbers;
  }

  double[] present() {
    return Arrays.stream(numbers('.')).filter(value -> !Double.isNaN(value)).toArray();
  }

  /** Whether its texts are all rounded figures, such as 1.2M. */
  boolean holdsAmounts() {
    return texts(Kind.TEXT).stream().allMatch(text -> text.matches("[\\d.,]+ ?[KMBkmb]"));
  }

  boolean isWhole() {
    return Arrays.stream(present()).allMatch(value -> value == Math.rint(value));
  }

  /** Whether each value mostly follows from the last, as levels do and returns do not. */
  boolean isSmooth() {
    double[] numbers = present();
    double steps = 0;
    double sizes = 0;
    for (int row = 1; row < numbers.length; row++) {
      steps += Math.abs(numbers[row] - numbers[row - 1]);
      sizes += Math.abs(numbers[row]);
    }
    return steps <= 0.5 * sizes;
  }

  /** The share of its numbers that are below 0. */
  double negatives() {
    return Arrays.stream(present()).map(value -> value < 0 ? 1 : 0).average().orElse(0);
  }

  double largest() {
    return Arrays.stream(present()).map(Math::abs).max().orElse(0);
  }

  /** Whether it counts the rows from 0 or 1. */
  boolean counts() {
    double[] numbers = numbers('.');
    boolean counts = numbers[0] == 0 || numbers[0] == 1;
    for (int row = 1; row < numbers.length; row++) {
      counts &= numbers[row] == numbers[row - 1] + 1;
    }
    return counts;
  }
}
