package io.streamfolio.input.layout;

import io.streamfolio.BadInputException;
import io.streamfolio.accounting.Values;
import io.streamfolio.input.cell.Role;
import io.streamfolio.input.layout.Names.Field;
import io.streamfolio.input.layout.TableLayout.Series;
import io.streamfolio.input.option.Findings;
import io.streamfolio.input.option.InputOption;
import io.streamfolio.input.option.ReadOptions;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Chooses, of each instrument's fields, the one to read. */
final class PriceColumns {
  private static final List<Role> PRICES_FIRST =
      List.of(Role.ADJUSTED, Role.CLOSE, Role.PRICE, Role.RETURN, Role.VALUE);
  private static final List<Role> RETURNS_FIRST =
      List.of(Role.RETURN, Role.ADJUSTED, Role.CLOSE, Role.PRICE, Role.VALUE);

  private PriceColumns() {}

  static List<Field> choose(List<Field> fields, ReadOptions options) {
    Map<String, List<Field>> byInstrument = new LinkedHashMap<>();
    for (Field field : fields) {
      byInstrument.computeIfAbsent(field.instrument(), key -> new ArrayList<>()).add(field);
    }
    String wanted = options.text(InputOption.PRICE_COLUMN);
    List<Field> chosen = new ArrayList<>();
    for (List<Field> own : byInstrument.values()) {
      List<Field> best = wanted == null ? preferred(own, options) : named(own, wanted);
      if (best.size() != 1) {
        String owner = own.get(0).instrument().isEmpty() ? "" : " of " + own.get(0).instrument();
        String choices = Findings.some(own.stream().map(PriceColumns::title).toList(), 12);
        throw new BadInputException(
            wanted == null
                ? ("it is not clear which column holds the price%s. Give --price-column with one of"
                        + " %s; or --layout wide if each is an instrument.")
                    .formatted(owner, choices)
                : "--price-column '%s' matches %s%s. Choose from %s, by name or number."
                    .formatted(wanted, Findings.count(best.size(), "column"), owner, choices));
      }
      chosen.add(best.get(0));
    }
    return chosen;
  }

  static String title(Field field) {
    return field.name().isEmpty() ? field.column().title() : Findings.quote(field.name());
  }

  static List<Series> series(List<Field> chosen) {
    return chosen.stream().map(field -> new Series(field.column(), field.instrument())).toList();
  }

  private static List<Field> preferred(List<Field> own, ReadOptions options) {
    boolean prices = options.values == null || options.values == Values.PRICES;
    for (Role role : prices ? PRICES_FIRST : RETURNS_FIRST) {
      List<Field> found = own.stream().filter(field -> field.role() == role).toList();
      if (!found.isEmpty()) {
        return found;
      }
    }
    List<Field> others =
        own.stream().filter(f -> f.role() != Role.VOLUME && f.role() != Role.FIGURE).toList();
    return others.size() == 1 ? others : List.of();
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
        ? own.stream().filter(field -> field.role() == role).toList()
        : found;
  }
}
