package io.streamfolio.mandate;

import io.streamfolio.BadInputException;
import io.streamfolio.numerics.Decimals;
import java.io.Serializable;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The least and the most that a group's weights may sum to. Either may be infinite.
 *
 * @param name a column of the reference table and a value in it, as {@code sector:tech}
 */
public record GroupLimit(String name, double lower, double upper) implements Serializable {
  public static final String NONE = "none";

  private static final String NUMBER = "(?:[-+]?(?:\\d+(?:\\.\\d+)?|\\.\\d+)(?:[eE][-+]?\\d+)?)?";
  private static final String RANGE = NUMBER + "\\s*\\.\\.\\s*" + NUMBER;
  private static final Pattern ENTRY =
      Pattern.compile(
          "\\G\\s*([^=:]+?)\\s*:\\s*([^=]+?)\\s*=\\s*(%1$s(?:\\s*[|,]\\s*%1$s)*)\\s*(?:[,;]|$)"
              .formatted(RANGE));

  /**
   * Every combination of the ranges in a text such as {@code
   * sector:tech=0..0.1|0..0.2;venue:DE=0.3..}, each in its one spelling.
   *
   * @throws BadInputException if the text is malformed
   */
  public static List<String> choices(String text, String place) {
    return combinations(text, place).stream()
        .map(
            limits ->
                limits.isEmpty()
                    ? NONE
                    : limits.stream().map(GroupLimit::toString).collect(Collectors.joining(";")))
        .distinct()
        .toList();
  }

  /** The limits of one of the {@link #choices}. */
  public static List<GroupLimit> parse(String choice) {
    return combinations(choice, "--group-limit").get(0);
  }

  private static List<List<GroupLimit>> combinations(String text, String place) {
    List<List<GroupLimit>> combinations = List.of(List.of());
    Matcher entry = ENTRY.matcher(text);
    for (int end = 0; !text.equals(NONE) && (end == 0 || end < text.length()); end = entry.end()) {
      if (!entry.find()) {
        throw new BadInputException(
            "%s cannot be '%s'; write COLUMN:GROUP=LOWER..UPPER, such as sector:tech=0.06..0.15; either end may be left out"
                .formatted(place, text));
      }
      String name = entry.group(1) + ":" + entry.group(2);
      List<GroupLimit> ranges =
          Stream.of(entry.group(3).split("[|,]", -1)).map(range -> of(name, range, place)).toList();
      if ((double) combinations.size() * ranges.size() > 100_000) {
        throw new BadInputException(place + " has over 100,000 combinations; give fewer ranges");
      }
      combinations =
          combinations.stream()
              .flatMap(
                  some ->
                      ranges.stream()
                          .map(next -> Stream.concat(some.stream(), Stream.of(next)).toList()))
              .toList();
    }
    return combinations;
  }

  private static GroupLimit of(String name, String range, String place) {
    String[] ends = range.split("\\.\\.", 2);
    GroupLimit limit =
        new GroupLimit(
            name,
            ends[0].isBlank() ? Double.NEGATIVE_INFINITY : Double.parseDouble(ends[0]),
            ends[1].isBlank() ? Double.POSITIVE_INFINITY : Double.parseDouble(ends[1]));
    if (limit.lower > limit.upper) {
      throw new BadInputException(
          "%s %s has its ends the wrong way round; write the lower first".formatted(place, limit));
    }
    return limit;
  }

  @Override
  public String toString() {
    return name + "=" + end(lower) + ".." + end(upper);
  }

  private static String end(double value) {
    return Double.isFinite(value) ? Decimals.format(value) : "";
  }
}
