package io.streamfolio.input.option;

import static java.util.stream.Collectors.joining;

import io.streamfolio.BadInputException;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What {@code --values} says: one unit, some for named instruments, columns or files, or both.
 *
 * @param usual of all that are not named
 */
public record GivenUnits(@Nullable Unit usual, Map<String, Unit> named) {
  static GivenUnits parse(List<String> items) {
    Unit usual = null;
    Map<String, Unit> named = new LinkedHashMap<>();
    for (String item : items) {
      int sign = item.lastIndexOf('=');
      Unit unit = unit(item.substring(sign + 1).strip());
      if (sign >= 0) {
        named.put(item.substring(0, sign).strip(), unit);
      } else if (usual == null) {
        usual = unit;
      } else {
        throw new BadInputException("--values: give one kind, and others as NAME=KIND");
      }
    }
    return new GivenUnits(usual, named);
  }

  private static Unit unit(String text) {
    return Arrays.stream(Unit.values())
        .filter(unit -> unit.toString().equals(text))
        .findFirst()
        .orElseThrow(
            () ->
                new BadInputException(
                    "--values: '%s' is not one of %s"
                        .formatted(
                            text,
                            Arrays.stream(Unit.values())
                                .map(Unit::toString)
                                .collect(joining(", ")))));
  }

  /** Of a series, by the first of its names that is listed. */
  public @Nullable Unit of(List<String> names) {
    return names.stream().filter(named::containsKey).findFirst().map(named::get).orElse(usual);
  }

  /** Whether a market's one kind of values would say the same. */
  public boolean isPlain() {
    return named.isEmpty() && (usual == null || Unit.of(usual.toValues()) == usual);
  }
}
