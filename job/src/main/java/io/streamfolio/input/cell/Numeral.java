package io.streamfolio.input.cell;

import java.text.Normalizer;
import java.util.Currency;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A number as people write it, such as {@code ($1,234.50)}, with its decorations taken off.
 *
 * @param body digits and marks, and perhaps an exponent; an apostrophe stands for any space
 */
public record Numeral(String body, boolean negative, boolean percent, boolean money) {
  private static final int LONGEST = 64;
  private static final Set<String> UNITS =
      Set.of("kr", "kr.", "zł", "Kč", "Ft", "Fr.", "GBp", "GBX");

  /** Loaded only when a cell needs it. */
  private static final class Currencies {
    static final Set<String> ALL =
        Currency.getAvailableCurrencies().stream()
            .map(Currency::getCurrencyCode)
            .collect(Collectors.toUnmodifiableSet());
  }

  /** Null unless the text is a number with one decimal mark or the other. */
  public static @Nullable Numeral parse(String cell) {
    String text = cell.length() > LONGEST ? "" : normalise(cell);
    int from = 0;
    int to = text.length();
    while (from < to && !isDigit(text.charAt(from))) {
      from++;
    }
    while (from < to && !isDigit(text.charAt(to - 1))) {
      to--;
    }
    if (from == to) {
      return null;
    }
    if (from > 0 && isMark(text.charAt(from - 1))) {
      from -= from > 1 && Character.isLetter(text.charAt(from - 2)) ? 0 : 1;
    }
    String around = text.substring(0, from) + "#" + text.substring(to);
    Numeral numeral = decorate(text.substring(from, to).replace(' ', '\''), around);
    return numeral == null || (Double.isNaN(numeral.value('.')) && Double.isNaN(numeral.value(',')))
        ? null
        : numeral;
  }

  private static String normalise(String cell) {
    String text = cell;
    if (cell.chars().anyMatch(c -> c > 0x7f)) {
      // Compatibility forms would turn a footnote's superscript into a digit.
      boolean raised = cell.chars().anyMatch(c -> Character.getType(c) == Character.OTHER_NUMBER);
      text = raised ? "" : Normalizer.normalize(cell, Normalizer.Form.NFKC);
      text = text.replace('\u2212', '-').replace('\u2013', '-').replace('\u2019', '\'');
    }
    if (text.startsWith("=\"") && text.endsWith("\"") && text.length() > 2) {
      return text.substring(2, text.length() - 1);
    }
    return text.startsWith("'") ? text.substring(1) : text;
  }

  /** Reads what stands {@code around} the digits, whose place is marked by #. */
  private static @Nullable Numeral decorate(String body, String around) {
    StringBuilder signs = new StringBuilder();
    StringBuilder unit = new StringBuilder();
    boolean symbol = false;
    for (int i = 0; i < around.length(); i++) {
      char c = around.charAt(i);
      if ("+-()#".indexOf(c) >= 0) {
        signs.append(c);
      } else if (c != ' ') {
        unit.append(c);
        symbol |= Character.getType(c) == Character.CURRENCY_SYMBOL;
      }
    }
    String name = unit.toString();
    boolean percent = name.equals("%");
    boolean money = symbol ? isSymbol(name) : around.indexOf(' ') >= 0 && isCode(name);
    if (!name.isEmpty() && !percent && !money) {
      return null;
    }
    return switch (signs.toString()) {
      case "#", "+#" -> new Numeral(body, false, percent, money);
      case "-#", "#-", "(#)" -> new Numeral(body, true, percent, money);
      default -> null;
    };
  }

  /** A currency's sign, perhaps after its country, as in HK$. */
  private static boolean isSymbol(String unit) {
    int last = unit.length() - 1;
    return last <= 2 && unit.substring(0, last).chars().allMatch(c -> c >= 'A' && c <= 'Z');
  }

  private static boolean isCode(String unit) {
    return UNITS.contains(unit) || (unit.length() == 3 && Currencies.ALL.contains(unit));
  }

  private static boolean isDigit(char c) {
    return c >= '0' && c <= '9';
  }

  private static boolean isMark(char c) {
    return c == '.' || c == ',';
  }

  /** The number with this decimal mark; NaN if its digits are not grouped as thousands then. */
  public double value(char mark) {
    char other = mark == '.' ? ',' : '.';
    int end = body.indexOf(mark) < 0 ? body.length() : body.indexOf(mark);
    String whole = body.substring(0, end).replace(other, '\'');
    if (whole.indexOf('\'') >= 0 && !isGrouped(whole)) {
      return Double.NaN;
    }
    char[] plain = (whole.replace("'", "") + body.substring(end)).toCharArray();
    double value = Doubles.parse(plain, 0, plain.length, mark);
    return negative ? -value : value;
  }

  /** Groups of three, or in the Indian way of two before the last. */
  private static boolean isGrouped(String whole) {
    String[] groups = whole.split("'", -1);
    int last = groups.length - 1;
    int inner = last > 1 ? groups[1].length() : 3;
    boolean grouped =
        !groups[0].isEmpty() && groups[0].charAt(0) != '0' && inner >= 2 && inner <= 3;
    for (int i = 0; i <= last; i++) {
      int length = groups[i].length();
      grouped &= i == 0 ? length <= inner : length == (i == last ? 3 : inner);
      grouped &= groups[i].chars().allMatch(c -> isDigit((char) c));
    }
    return grouped;
  }
}
