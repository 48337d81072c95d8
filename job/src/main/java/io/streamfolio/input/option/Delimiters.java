package io.streamfolio.input.option;

import io.streamfolio.BadInputException;
import java.util.List;

/** What separates the cells of a text file, and how {@code --delimiter} spells it. */
public final class Delimiters {
  /** Commas and spaces also occur inside numbers, so they come last. */
  public static final String USUAL = "\t;|, ";

  private static final List<String> NAMES = List.of("tab", "semicolon", "pipe", "comma", "space");

  private Delimiters() {}

  static char named(String text) {
    int known = text.equals("\\t") ? 0 : NAMES.indexOf(text);
    if (known >= 0) {
      return USUAL.charAt(known);
    } else if (text.length() == 1 && "\"\r\n".indexOf(text.charAt(0)) < 0) {
      return text.charAt(0);
    }
    throw new BadInputException(
        "--delimiter: '%s' is not one character, or one of %s"
            .formatted(text, String.join(", ", NAMES)));
  }

  public static String name(char delimiter) {
    int known = USUAL.indexOf(delimiter);
    return known < 0 ? String.valueOf(delimiter) : NAMES.get(known);
  }
}
