package io.streamfolio.input.cell;

import io.streamfolio.BadInputException;
import io.streamfolio.market.calendar.BarSize;
import io.streamfolio.market.calendar.Period;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Lengths of time as options spell them: 250ms, 1s, 5m, 1h, 1d. */
public final class Durations {
  private static final Pattern FORM = Pattern.compile("(\\d{1,9}) ?(d|h|m|s|ms)");
  private static final List<String> UNITS = List.of("d", "h", "m", "s", "ms");
  private static final long[] MILLIS = {86_400_000, 3_600_000, 60_000, 1000, 1};

  private static final Map<String, Period> PERIODS =
      Map.of("1w", Period.WEEK, "1mo", Period.MONTH, "1q", Period.QUARTER, "1y", Period.YEAR);

  private Durations() {}

  /** A duration, or one of the calendar's periods. */
  public static BarSize parseBar(String text, String place) {
    Period period = PERIODS.get(text.replace(" ", ""));
    try {
      return period != null ? BarSize.of(period) : BarSize.of(parse(text, place).toMillis());
    } catch (BadInputException e) {
      throw new BadInputException(e.getMessage() + " The calendar's are 1w, 1mo, 1q and 1y.", e);
    }
  }

  public static String format(BarSize size) {
    return PERIODS.entrySet().stream()
        .filter(word -> word.getValue() == size.period())
        .map(Map.Entry::getKey)
        .findFirst()
        .orElseGet(() -> format(Duration.ofMillis(size.millis())));
  }

  /** A positive duration; {@code place} names the option in a refusal. */
  public static Duration parse(String text, String place) {
    Matcher match = FORM.matcher(text.strip());
    if (!match.matches() || Long.parseLong(match.group(1)) == 0) {
      throw new BadInputException(
          place
              + ": '"
              + text
              + "' is not a duration. Write a positive whole number and a unit, such as 250ms,"
              + " 1s, 5m, 1h or 1d.");
    }
    return Duration.ofMillis(
        Long.parseLong(match.group(1)) * MILLIS[UNITS.indexOf(match.group(2))]);
  }

  /** Whole milliseconds, in the largest unit that divides them. */
  public static String format(Duration duration) {
    long millis = duration.toMillis();
    int unit = 0;
    while (millis % MILLIS[unit] != 0) {
      unit++;
    }
    return millis / MILLIS[unit] + UNITS.get(unit);
  }
}
