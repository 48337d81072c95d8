package io.streamfolio.input.option;

import io.streamfolio.BadInputException;
import io.streamfolio.accounting.OptionKey;
import io.streamfolio.input.cell.Durations;
import io.streamfolio.market.calendar.BarSize;
import java.nio.charset.Charset;
import java.time.DateTimeException;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The options of one reading, checked before any file is opened. Null means not given. */
public final class ReadOptions {
  private final Map<InputOption, String> given = new EnumMap<>(InputOption.class);

  public final @Nullable BarSize bar;
  public final GivenUnits values;
  public final GivenRoles roles;
  public final String align;

  /** Whether each instrument's one column is read as written, as release 0.1.0 did. */
  public final boolean literal;

  public final @Nullable Double periodsPerYear;
  public final ZoneId zone;
  public final DateFormat dateFormat;
  public final TimeRange range;
  public final List<String> instruments;
  public final Set<String> missing;
  public final @Nullable String layout;
  public final @Nullable Integer headerRows;
  public final @Nullable Character delimiter;
  public final @Nullable Character decimal;
  public final @Nullable Charset encoding;
  public final boolean dropsBadValues;
  public final boolean dropsSigns;

  public ReadOptions(Map<String, String> options) {
    options.forEach((key, value) -> given.put(option(key), value));
    String text = text(InputOption.BAR);
    bar = text == null ? null : Durations.parseBar(text, "--bar");
    values = GivenUnits.parse(list(InputOption.VALUES));
    roles = new GivenRoles(list(InputOption.ROLES));
    literal = "literal".equals(choice(InputOption.MEANING, "inferred", "literal"));
    text = choice(InputOption.ALIGN, "auto", "none", "week", "month", "quarter", "year");
    align = text != null ? text : literal ? "none" : "auto";
    text = canonical(InputOption.PERIODS_PER_YEAR, OptionKey.PERIODS_PER_YEAR);
    periodsPerYear = text == null ? null : Double.valueOf(text);
    zone = zone(text(InputOption.ZONE));
    dateFormat = DateFormat.parse(text(InputOption.DATE_FORMAT));
    range = TimeRange.of(text(InputOption.FROM), text(InputOption.TO), zone);
    List<String> chosen = list(InputOption.INSTRUMENTS);
    instruments =
        chosen.isEmpty()
            ? chosen
            : Stream.concat(
                    chosen.stream(),
                    InputOption.BENCHMARK.nameIn(text(InputOption.BENCHMARK)).stream())
                .distinct()
                .toList();
    missing = Set.copyOf(list(InputOption.MISSING));
    layout = choice(InputOption.LAYOUT, "wide", "long", "single");
    text = choice(InputOption.HEADER_ROWS, "0", "1", "2", "3", "4", "5", "6", "7", "8", "9");
    headerRows = text == null ? null : Integer.valueOf(text);
    text = text(InputOption.DELIMITER);
    delimiter = text == null ? null : Delimiters.named(text);
    text = choice(InputOption.DECIMAL, "point", "comma", ".", ",");
    decimal = text == null ? null : text.equals("point") || text.equals(".") ? '.' : ',';
    encoding = encoding(text(InputOption.ENCODING));
    text = choice(InputOption.BAD_VALUES, "refuse", "missing", "absolute");
    dropsBadValues = "missing".equals(text);
    dropsSigns = "absolute".equals(text);
  }

  public @Nullable String text(InputOption option) {
    return given.get(option);
  }

  public Map<String, String> given() {
    Map<String, String> byKey = new LinkedHashMap<>();
    given.forEach((option, value) -> byKey.put(option.key(), value));
    return byKey;
  }

  private static InputOption option(String key) {
    for (InputOption option : InputOption.values()) {
      if (option.key().equals(key)) {
        return option;
      }
    }
    List<String> known = Arrays.stream(InputOption.values()).map(InputOption::key).toList();
    throw new BadInputException(
        "unknown input option '" + key + "'; choose from " + String.join(", ", known));
  }

  private @Nullable String canonical(InputOption option, OptionKey<?> declared) {
    String text = text(option);
    return text == null ? null : declared.parameter().canonical(text, "--" + option.key());
  }

  private @Nullable String choice(InputOption option, String... choices) {
    String text = text(option);
    if (text != null && !Arrays.asList(choices).contains(text)) {
      throw new BadInputException(
          "--%s: '%s' is not one of %s".formatted(option.key(), text, String.join(" ", choices)));
    }
    return text;
  }

  private List<String> list(InputOption option) {
    String text = text(option);
    if (text == null) {
      return List.of();
    }
    List<String> items =
        Arrays.stream(text.split(",", -1)).map(String::strip).filter(s -> !s.isEmpty()).toList();
    if (items.isEmpty() || Set.copyOf(items).size() < items.size()) {
      throw new BadInputException(
          "--%s: '%s' must list one or more items, each once, with commas between them"
              .formatted(option.key(), text));
    }
    return items;
  }

  private static ZoneId zone(@Nullable String text) {
    try {
      return text == null ? ZoneOffset.UTC : ZoneId.of(text).normalized();
    } catch (DateTimeException e) {
      throw new BadInputException(
          "--zone: '" + text + "' is not a time zone. Write it as America/New_York or +01:00.", e);
    }
  }

  private static @Nullable Charset encoding(@Nullable String text) {
    try {
      return text == null ? null : Charset.forName(text);
    } catch (IllegalArgumentException e) {
      throw new BadInputException(
          "--encoding: '" + text + "' is unknown. Write it as UTF-8 or windows-1250.", e);
    }
  }
}
