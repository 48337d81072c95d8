package io.streamfolio.input.option;

import io.streamfolio.BadInputException;
import io.streamfolio.input.cell.DateOrder;
import io.streamfolio.input.cell.NumericTime;
import io.streamfolio.input.cell.Stamp;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.ResolverStyle;
import java.time.temporal.ChronoField;
import java.time.temporal.TemporalAccessor;
import java.time.temporal.TemporalQueries;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** What {@code --date-format} says: an order, a way of counting, a pattern, or nothing. */
public record DateFormat(
    @Nullable DateOrder order,
    @Nullable NumericTime numeric,
    DateFormat.@Nullable Spelling pattern) {
  private static final List<String> STRFTIME =
      List.of(
          "%Y=yyyy",
          "%y=yy",
          "%m=MM",
          "%d=dd",
          "%b=MMM",
          "%B=MMMM",
          "%H=HH",
          "%I=hh",
          "%M=mm",
          "%S=ss",
          "%f=SSSSSS",
          "%p=a",
          "%z=XX",
          "T='T'");

  static DateFormat parse(@Nullable String text) {
    if (text == null) {
      return new DateFormat(null, null, null);
    }
    for (DateOrder order : DateOrder.values()) {
      if (order.toString().equals(text)) {
        return new DateFormat(order, null, null);
      }
    }
    for (NumericTime numeric : NumericTime.values()) {
      if (numeric.toString().equals(text)) {
        return new DateFormat(null, numeric, null);
      }
    }
    return switch (text.toLowerCase(Locale.ROOT)) {
      case "sas" -> new DateFormat(null, NumericTime.STATA, null);
      case "r" -> new DateFormat(null, NumericTime.EPOCH_DAYS, null);
      case "dmy" -> new DateFormat(DateOrder.DAY_FIRST, null, null);
      case "mdy" -> new DateFormat(DateOrder.MONTH_FIRST, null, null);
      case "ymd" -> new DateFormat(DateOrder.YEAR_FIRST, null, null);
      default -> new DateFormat(null, null, spelling(text));
    };
  }

  /** Takes Java's patterns, those of strftime, and what people write: DD/MM/YYYY, dd/mm/yyyy. */
  private static Spelling spelling(String text) {
    String pattern = text;
    for (String rule : text.contains("%") ? STRFTIME : List.<String>of()) {
      int split = rule.indexOf('=');
      pattern = pattern.replace(rule.substring(0, split), rule.substring(split + 1));
    }
    pattern = pattern.replace('Y', 'y').replace('D', 'd');
    pattern = pattern.contains("M") ? pattern : pattern.replaceFirst("(?<![:m])(m+)(?![:m])", "MM");
    pattern = pattern.replaceAll("\\b([dMHh])\\1\\b", "$1");
    try {
      if (!pattern.contains("M") || !(pattern.contains("y") || pattern.contains("u"))) {
        throw new IllegalArgumentException("no year or no month");
      }
      DateTimeFormatter formatter =
          new DateTimeFormatterBuilder()
              .parseCaseInsensitive()
              .appendPattern(pattern.replace('y', 'u'))
              .parseDefaulting(ChronoField.DAY_OF_MONTH, 1)
              .toFormatter(Locale.US)
              .withResolverStyle(ResolverStyle.STRICT);
      return new Spelling(pattern.replace('u', 'y'), formatter);
    } catch (IllegalArgumentException e) {
      throw new BadInputException(
          "--date-format: '%s' is not understood. %s."
              .formatted(text, InputOption.DATE_FORMAT.meaning()),
          e);
    }
  }

  /** Times that follow a pattern. */
  public record Spelling(String pattern, DateTimeFormatter formatter) {
    /** The time in ISO 8601, or null if it does not follow the pattern. */
    public @Nullable String toIso(String text) {
      try {
        TemporalAccessor parsed = formatter.parse(text);
        LocalDate date = LocalDate.from(parsed);
        if (!pattern.contains("yyy") && pattern.contains("yy")) {
          date = date.withYear(Stamp.fullYear(date.getYear() % 100));
        }
        LocalTime clock = parsed.query(TemporalQueries.localTime());
        if (clock == null) {
          // An hour without AM or PM must not pass as midnight.
          return parsed.isSupported(ChronoField.HOUR_OF_AMPM) ? null : date.toString();
        }
        ZoneId zone = parsed.query(TemporalQueries.zone());
        return zone == null
            ? date.atTime(clock).toString()
            : date.atTime(clock).atZone(zone).toOffsetDateTime().toString();
      } catch (DateTimeException e) {
        return null;
      }
    }
  }

  /** Scans a time into the stamp. Beside a pattern, ISO 8601 passes too, for files that differ. */
  public boolean scan(Stamp stamp, char[] chars, int from, int to) {
    if (pattern == null) {
      return stamp.scan(chars, from, to);
    }
    String iso = pattern.toIso(new String(chars, from, to - from));
    if (iso != null) {
      return stamp.scan(iso.toCharArray(), 0, iso.length());
    }
    return !pattern.pattern().startsWith("y") && stamp.scan(chars, from, to) && stamp.isIso();
  }
}
