package io.streamfolio.input.cell;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What data vendors write in place of a number. */
public final class Codes {
  private static final Pattern RATIO =
      Pattern.compile("(\\d+(?:[.,]\\d+)?) ?(?::|/|-?for-?|to) ?(\\d+(?:[.,]\\d+)?)");

  private Codes() {}

  /** CRSP's and SAS's reasons for a missing return, such as C or .B. */
  public static boolean isLetter(String text) {
    int last = text.length() - 1;
    return (last == 0 || (last == 1 && text.charAt(0) == '.'))
        && Character.toLowerCase(text.charAt(last)) >= 'a'
        && Character.toLowerCase(text.charAt(last)) <= 'z';
  }

  /** CRSP's -44, -55 and so on to -99, which no return in fractions can be. */
  public static boolean isNumber(double value) {
    return value <= -44 && value >= -99 && value % 11 == 0;
  }

  /** The value of a split such as 3:2 or 3-for-2; NaN for anything else. */
  public static double ratio(String text) {
    Matcher parts = RATIO.matcher(text);
    return parts.matches()
        ? Double.parseDouble(parts.group(1).replace(',', '.'))
            / Double.parseDouble(parts.group(2).replace(',', '.'))
        : Double.NaN;
  }
}
