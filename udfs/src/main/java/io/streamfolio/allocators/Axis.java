package io.streamfolio.allocators;

import io.streamfolio.BadInputException;
import io.streamfolio.numerics.Decimals;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The values of one parameter in a sweep: {@code 1..25}, {@code 0.5..1/6}, or a list of these. */
public final class Axis {
  private static final Pattern RANGE = Pattern.compile("(.+?)\\.\\.(.+?)(?:/\\s*(\\d+))?");

  private Axis() {}

  /**
   * The distinct values, in the order given.
   *
   * @param place how a message should name the parameter
   * @throws BadInputException if the text is malformed, or a value is out of range
   */
  public static List<String> values(Parameter parameter, String text, String place) {
    Optional<List<String>> own = parameter.ownValues(text, place);
    if (own.isPresent()) {
      return own.get();
    }
    Set<String> values = new LinkedHashSet<>();
    for (String part : text.split("[|,]", -1)) {
      Consumer<String> add = value -> values.add(parameter.canonical(value, place));
      if (part.contains("..")) {
        expand(part.strip(), place, add);
      } else {
        add.accept(part.strip());
      }
    }
    return List.copyOf(values);
  }

  private static void expand(String range, String place, Consumer<String> add) {
    Matcher parts = RANGE.matcher(range);
    if (!parts.matches()) {
      throw malformed(range, place);
    }
    BigDecimal from = end(parts.group(1), range, place);
    BigDecimal span = end(parts.group(2), range, place).subtract(from);
    if (parts.group(3) == null && !(isWhole(from) && isWhole(span))) {
      throw new BadInputException(
          "%s: '%s' does not say how many points; write %s/10, say".formatted(place, range, range));
    }
    double count =
        parts.group(3) == null ? span.abs().doubleValue() + 1 : Double.parseDouble(parts.group(3));
    Grid.requireWithinLimit(count);
    if (count < (span.signum() == 0 ? 1 : 2)) {
      throw new BadInputException(
          "%s: '%s' has too few points to include both ends; give at least 2"
              .formatted(place, range));
    }
    BigDecimal steps = BigDecimal.valueOf(Math.max(1, (long) count - 1));
    for (int i = 0; i < count; i++) {
      // In decimal, so that 0.1..0.5/5 holds 0.3 and not 0.30000000000000004.
      BigDecimal offset =
          span.multiply(BigDecimal.valueOf(i)).divide(steps, MathContext.DECIMAL128);
      add.accept(Decimals.format(from.add(offset).round(MathContext.DECIMAL64).doubleValue()));
    }
  }

  private static BigDecimal end(String text, String range, String place) {
    return BigDecimal.valueOf(
        Decimals.parse(text.strip()).orElseThrow(() -> malformed(range, place)));
  }

  private static boolean isWhole(BigDecimal number) {
    return number.stripTrailingZeros().scale() <= 0;
  }

  private static BadInputException malformed(String range, String place) {
    return new BadInputException(
        "%s: '%s' is no range; write 1..25 for whole numbers, or 0.75..0.999/200 for 200 points"
            .formatted(place, range));
  }
}
