package io.streamfolio.input.layout;

import io.streamfolio.BadInputException;
import io.streamfolio.input.cell.Cells;
import io.streamfolio.input.cell.Role;
import io.streamfolio.input.layout.Names.Field;
import io.streamfolio.input.layout.TableLayout.Series;
import io.streamfolio.input.layout.TableLayout.Slot;
import io.streamfolio.input.option.Findings;
import io.streamfolio.input.option.InputOption;
import io.streamfolio.input.option.ReadOptions;
import io.streamfolio.input.option.Unit;
import io.streamfolio.input.table.Body;
import io.streamfolio.input.table.Classifier.Kind;
import io.streamfolio.input.table.Table;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;

/** Chooses, of each instrument's fields, those that its true return follows from. */
final class PriceColumns {
  private static final List<Role> PRICES =
      List.of(Role.ADJUSTED, Role.TOTAL, Role.CLOSE, Role.PRICE);
  private static final List<Role> RETURNS = List.of(Role.RETURN, Role.PRICE_RETURN, Role.GROWTH);
  private static final List<Role> ADJUSTMENTS =
      List.of(Role.DIVIDEND, Role.SPLIT, Role.FACTOR, Role.PREVIOUS, Role.ACCUMULATED);
  private static final int MOST_TRIED = 6;

  private final Table table;
  private final ReadOptions options;
  private final Findings findings;
  private final BooleanSupplier daily;
  private final boolean keepsTrading;

  /**
   * Makes the chooser.
   *
   * @param daily whether rows are a day or more apart, and so can have a return beside them
   * @param keepsTrading whether the volume and the unadjusted close are wanted too
   */
  PriceColumns(
      Table table,
      ReadOptions options,
      Findings findings,
      BooleanSupplier daily,
      boolean keepsTrading) {
    this.table = table;
    this.options = options;
    this.findings = findings;
    this.daily = daily;
    this.keepsTrading = keepsTrading;
  }

  List<Series> choose(List<Field> fields) {
    Map<String, List<Field>> byInstrument = new LinkedHashMap<>();
    for (Field field : fields) {
      byInstrument.computeIfAbsent(field.instrument(), key -> new ArrayList<>()).add(field);
      String meaning = field.role().meaning();
      field
          .column()
          .leaveOut(meaning.equals("other") ? "no price or return" : meaning + ", not needed");
    }
    List<Series> chosen = new ArrayList<>();
    byInstrument.forEach(
        (instrument, own) ->
            chosen.add(
                series(
                    instrument,
                    options.literal
                        ? own
                        : LongNames.refine(own, findings, table.sheet().name()))));
    return chosen;
  }

  private Series series(String instrument, List<Field> own) {
    String wanted = options.text(InputOption.PRICE_COLUMN);
    List<Field> best = wanted == null ? preferred(own) : named(own, wanted);
    if (best.size() != 1) {
      String owner = instrument.isEmpty() ? "" : " of " + instrument;
      String choices = Findings.some(own.stream().map(field -> slot(field).title()).toList(), 12);
      throw new BadInputException(
          wanted == null
              ? ("it is not clear which column holds the price%s. Give --price-column with one of"
                      + " %s; or --layout wide if each is an instrument.")
                  .formatted(owner, choices)
              : "--price-column '%s' matches %s%s. Choose from %s, by name or number."
                  .formatted(wanted, Findings.count(best.size(), "column"), owner, choices));
    }
    Field value = best.get(0);
    List<Field> others = own.stream().filter(field -> !field.equals(value)).toList();
    Set<Field> used = new LinkedHashSet<>(List.of(value));
    if (wanted == null && value.role() == Role.BID) {
      used.addAll(withRole(others, Role.ASK));
    }
    if (options.literal || (wanted != null && !value.role().isReturn())) {
      warnOfIgnored(value, others);
    } else {
      used.addAll(companions(value, others));
    }
    if (keepsTrading) {
      Stream.of(Role.CLOSE, Role.PRICE)
          .flatMap(role -> withRole(own, role).stream())
          .limit(1)
          .forEach(used::add);
      others.stream().filter(PriceColumns::isVolume).limit(1).forEach(used::add);
    }
    List<Slot> slots = new ArrayList<>();
    for (Field field : used) {
      Role role = !field.equals(value) && isVolume(field) ? Role.VOLUME : field.role();
      // A column of another name is tried against the price, and may turn out to be a return.
      slots.add(
          new Slot(
              field.column(),
              !field.equals(value) && role == Role.FIGURE ? Role.UNKNOWN : role,
              field.name()));
      field
          .column()
          .use()
          .is(role == Role.UNKNOWN && field.equals(value) ? "value" : role.meaning());
    }
    return new Series(slots, instrument);
  }

  private static boolean isVolume(Field field) {
    return field.role() == Role.VOLUME
        || (field.role() == Role.FIGURE
            && Role.fold(field.name()).matches("vol|size|qty|quantity"));
  }

  private static Slot slot(Field field) {
    return new Slot(field.column(), field.role(), field.name());
  }

  private static List<Field> withRole(List<Field> fields, Role role) {
    return fields.stream().filter(field -> field.role() == role).toList();
  }

  private boolean wantsReturns() {
    return Stream.concat(
            Stream.ofNullable(options.values.usual()), options.values.named().values().stream())
        .anyMatch(unit -> unit != Unit.PRICES);
  }

  private List<Field> companions(Field value, List<Field> others) {
    List<Field> found = new ArrayList<>(withRole(others, Role.DELISTING));
    if (value.role().isReturn()) {
      return found;
    }
    boolean adjusted = value.role() == Role.ADJUSTED || value.role() == Role.TOTAL;
    if (!adjusted) {
      ADJUSTMENTS.forEach(role -> found.addAll(withRole(others, role)));
    }
    if (!adjusted || wantsReturns()) {
      RETURNS.forEach(role -> found.addAll(withRole(others, role)));
      if (withRole(others, Role.RETURN).isEmpty()) {
        List<Field> tried =
            others.stream()
                .filter(this::mayBeReturn)
                .sorted(Comparator.comparing(field -> field.column().negatives() == 0))
                .limit(MOST_TRIED)
                .toList();
        found.addAll(tried.isEmpty() || daily.getAsBoolean() ? tried : List.of());
      }
    }
    return found;
  }

  private boolean mayBeReturn(Field field) {
    Column column = field.column();
    // A vendor's "Change %" is of the same prices, and says nothing more.
    boolean named = field.role() == Role.UNKNOWN || (field.role() == Role.FIGURE && wantsReturns());
    boolean index = field.role() == Role.UNKNOWN && column.isSmooth() && column.largest() < 1e6;
    return named
        && column.kind() == Kind.NUMBER
        && (column.negatives() > 0 || (!column.isWhole() && (wantsReturns() || index)));
  }

  private void warnOfIgnored(Field value, List<Field> others) {
    List<String> ignored =
        others.stream()
            .filter(field -> field.role().isEvent() || field.role().isReturn())
            .map(field -> slot(field).title())
            .toList();
    if (!ignored.isEmpty() && value.role() != Role.ADJUSTED && !value.role().isReturn()) {
      findings.warn(
          table.sheet().name(),
          "%s is read as it is, without %s; %s gives the true return"
              .formatted(
                  slot(value).title(),
                  Findings.some(ignored, 4),
                  options.literal
                      ? "--meaning inferred"
                      : "--roles COLUMN=price in place of --price-column"));
    }
  }

  private List<Field> preferred(List<Field> own) {
    List<Role> order = new ArrayList<>(PRICES);
    order.addAll(options.literal && wantsReturns() ? 0 : order.size(), RETURNS);
    if (withRole(own, Role.ASK).size() == 1) {
      order.add(Role.BID);
    }
    order.add(Role.VALUE);
    if (options.literal) {
      order.removeAll(List.of(Role.TOTAL, Role.PRICE_RETURN, Role.GROWTH));
    }
    // What the user calls the price, or the return, comes before what a name does.
    List<List<Field>> ranks = new ArrayList<>();
    ranks.add(
        own.stream()
            .filter(field -> field.column().given() != null && field.role().isPrice())
            .toList());
    order.forEach(role -> ranks.add(withRole(own, role)));
    // A bare name's value is the price, of which a return beside it is a companion.
    ranks.add(
        1 + PRICES.size(),
        own.stream()
            .filter(field -> field.name().isEmpty() && field.role() == Role.VALUE)
            .toList());
    ranks.removeIf(List::isEmpty);
    for (int rank = 0; rank < ranks.size(); rank++) {
      boolean fallback =
          ranks.stream().skip(rank + 1L).anyMatch(later -> later.get(0).column().largest() > 0);
      if (!fallback || ranks.get(rank).stream().anyMatch(field -> !isEmpty(field.column()))) {
        return ranks.get(rank);
      }
      ranks.get(rank).forEach(field -> field.column().leaveOut("empty"));
    }
    List<Field> rest =
        own.stream()
            .filter(field -> field.role() != Role.VOLUME && field.role() != Role.FIGURE)
            .filter(field -> own.size() == 1 || !field.role().isEvent())
            .toList();
    return rest.size() == 1 ? rest : List.of();
  }

  /** Whether the whole table has nothing but blanks and zeros in it. */
  private boolean isEmpty(Column column) {
    if (column.largest() > 0) {
      return false;
    }
    try (Body body = table.open()) {
      for (Cells row = body.next(); row != null; row = body.next()) {
        if (row.text(column.index()).chars().anyMatch(c -> c >= '1' && c <= '9')) {
          return false;
        }
      }
    }
    return true;
  }

  private static List<Field> named(List<Field> own, String wanted) {
    List<Field> found = own.stream().filter(field -> field.name().equals(wanted)).toList();
    if (found.isEmpty()) {
      String word = Role.fold(wanted);
      found =
          own.stream()
              .filter(
                  field ->
                      (!word.isEmpty() && Role.fold(field.name()).equals(word))
                          || wanted.equals(Integer.toString(field.column().index() + 1)))
              .toList();
    }
    // "close" finds the close in any language.
    Role role = Role.of(wanted);
    return found.isEmpty() && (role == Role.CLOSE || role == Role.ADJUSTED)
        ? withRole(own, role)
        : found;
  }
}
