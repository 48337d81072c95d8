package io.streamfolio.input.layout;

import io.streamfolio.input.cell.Role;
import io.streamfolio.input.layout.Names.Field;
import io.streamfolio.input.option.Findings;
import io.streamfolio.input.table.Classifier.Kind;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;

/**
 * Finds the role in a name of several words, such as Cash Dividend per Share. That is safe only
 * among the fields of one instrument, and where the numbers agree: a fund may have such a name too.
 */
final class LongNames {
  private static final Pattern UNADJUSTED =
      Pattern.compile(".*(unadj|nonadj|raw|unbereinigt|不复权).*");
  private static final Pattern ADJUSTED =
      Pattern.compile(".*(adj|ajust|bereinigt|复权|totalret|totret|reinvest|grossindex).*");
  private static final Pattern PRICE =
      Pattern.compile(".*(close|price|prc|nav|kurs|cours|index|ret|净值|收盘).*");
  private static final Pattern DIVIDEND =
      Pattern.compile(".*(divid|distribut|ausschutt|payout|股息|分红|配当).*");
  private static final Pattern NO_AMOUNT =
      Pattern.compile(
          ".*(yield|rendite|rendement|date|datum|flag|type|code|days|ttm|annual|growth|pct|percent|率).*");

  private LongNames() {}

  /** One instrument's fields, with what their names and numbers add. */
  static List<Field> refine(List<Field> own, Findings findings, String file) {
    boolean hasRaw = own.stream().anyMatch(LongNames::isRaw);
    boolean hasAdjusted = own.stream().anyMatch(field -> role(field) == Role.ADJUSTED);
    List<Field> refined = new ArrayList<>();
    for (Field field : own) {
      Role role = role(field);
      // Beside a close that is called unadjusted, the plain one is the other kind.
      if (hasRaw && !hasAdjusted && role == Role.CLOSE && !isRaw(field)) {
        role = Role.ADJUSTED;
      } else if (role == Role.UNKNOWN
          && !hasAdjusted
          && isSparse(field.column())
          && !field.column().isWhole()) {
        findings.warn(
            file,
            "left out %1$s, which has few values, as dividends or splits do; give --roles %1$s=dividend or =split if so"
                .formatted(field.column().title()));
      }
      refined.add(new Field(field.column(), field.instrument(), field.name(), role));
    }
    return refined;
  }

  private static boolean isRaw(Field field) {
    String word = Role.fold(field.name());
    return UNADJUSTED.matcher(word).matches() && word.matches(".*(close|price|kurs|收盘).*");
  }

  private static Role role(Field field) {
    String word = Role.fold(field.name());
    Column column = field.column();
    Role role = field.role();
    if (column.given() != null
        || !(role == Role.UNKNOWN || role.isPrice())
        || word.matches(".*(open|high|low|vol).*")) {
      return role;
    }
    boolean level =
        column.kind() == Kind.NUMBER
            && column.negatives() == 0
            && column.isSmooth()
            && column.largest() > 0;
    boolean total =
        List.of(field.name().toLowerCase(Locale.ROOT).split("[\\W_]+", -1)).contains("tr");
    boolean plain = NO_AMOUNT.matcher(word).matches();
    if (isRaw(field)) {
      return Role.CLOSE;
    } else if (role == Role.UNKNOWN && word.contains("delist") && word.contains("ret")) {
      return Role.DELISTING;
    } else if (role == Role.UNKNOWN
        && word.matches(".*(adj|bereinig|ajust).*(factor|faktor|facteur).*")) {
      return Role.FACTOR;
    } else if (level
        && !word.contains("split")
        && !word.contains("cum")
        && PRICE.matcher(word).matches()
        && (total || ADJUSTED.matcher(word).matches())) {
      return Role.ADJUSTED;
    } else if (role == Role.UNKNOWN
        && !plain
        && (isSparse(column) || column.largest() <= 1)
        && column.kind() != Kind.TEXT) {
      return word.contains("split")
          ? Role.SPLIT
          : DIVIDEND.matcher(word).matches() && !word.contains("ratio") ? Role.DIVIDEND : role;
    }
    return role;
  }

  /** Whether most rows have nothing, 0 or 1, and the rest are positive. */
  private static boolean isSparse(Column column) {
    double[] numbers = column.numbers('.');
    long events = Arrays.stream(numbers).filter(value -> value > 0 && value != 1).count();
    return column.negatives() == 0 && events > 0 && 3 * events <= numbers.length;
  }
}
