package io.streamfolio.allocators;

import io.streamfolio.BadInputException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Every combination of an allocator's parameter values. The last parameter varies fastest. */
public final class Grid {
  /** The most backtests in one sweep. */
  public static final int LIMIT = 2_000_000;

  private final String text;
  private final AllocatorType type;
  private final Map<String, List<String>> axes;
  private final int size;

  private Grid(String text, AllocatorType type, Map<String, List<String>> axes) {
    this.text = text;
    this.type = type;
    this.axes = axes;
    double points = axes.values().stream().mapToDouble(List::size).reduce(1, (a, b) -> a * b);
    requireWithinLimit(points);
    size = (int) points;
  }

  /**
   * Reads a SPEC in which a value may be an {@link Axis}.
   *
   * @throws BadInputException for an unknown name or parameter, a bad value, or too many points
   */
  public static Grid parse(String text) {
    Spec plain = Spec.of(Spec.typeIn(text));
    Map<String, List<String>> axes = new LinkedHashMap<>();
    Spec.pairsIn(text)
        .forEach(
            (name, values) ->
                axes.put(name, Axis.values(plain.parameter(name), values, plain + ": " + name)));
    return new Grid(text.strip(), plain.type(), axes);
  }

  /** The grid of one point. */
  static Grid of(Spec spec) {
    Map<String, List<String>> axes = new LinkedHashMap<>();
    spec.type().parameters().forEach(p -> axes.put(p.name(), List.of(spec.text(p))));
    return new Grid(spec.toString(), spec.type(), axes);
  }

  /** Refuses a number of backtests above {@link #LIMIT}. */
  public static void requireWithinLimit(double backtests) {
    if (backtests > LIMIT) {
      throw new BadInputException(
          String.format(
              Locale.ROOT,
              "the grid has %,.0f points or more, and a sweep takes at most %,d; use fewer points"
                  + " per range, or split it into several sweeps",
              backtests,
              LIMIT));
    }
  }

  public AllocatorType type() {
    return type;
  }

  /** Whether its points are shown the future, and so run only once every row is known. */
  public boolean usesHindsight() {
    return type instanceof Hindsight;
  }

  public int size() {
    return size;
  }

  /** The parameters that take more than one value. */
  public List<String> swept() {
    List<String> names = new ArrayList<>(axes.keySet());
    names.removeIf(name -> count(name) == 1);
    return names;
  }

  /** How many values a parameter takes. */
  public int count(String parameter) {
    List<String> values = axes.get(parameter);
    return values == null ? 1 : values.size();
  }

  /** The values that a parameter takes. */
  public List<String> values(Parameter parameter) {
    return axes.getOrDefault(parameter.name(), List.of(parameter.defaultValue()));
  }

  /** How far apart two points are that differ by one step in a parameter alone. */
  public int stride(String parameter) {
    int stride = size;
    for (Map.Entry<String, List<String>> axis : axes.entrySet()) {
      stride /= axis.getValue().size();
      if (axis.getKey().equals(parameter)) {
        break;
      }
    }
    return stride;
  }

  /** A point's value of a parameter; empty if the allocator has none of that name. */
  public String value(int point, String parameter) {
    List<String> values = axes.get(parameter);
    if (values != null) {
      return values.get(point / stride(parameter) % values.size());
    }
    return type.parameters().stream()
        .filter(p -> p.name().equals(parameter))
        .map(Parameter::defaultValue)
        .findFirst()
        .orElse("");
  }

  public Spec spec(int point) {
    Map<String, String> values = new LinkedHashMap<>();
    axes.keySet().forEach(name -> values.put(name, value(point, name)));
    return new Spec(type, values);
  }

  /** Grids are equal if they have the same points in the same order, however they were written. */
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Grid grid
        && spec(0).equals(grid.spec(0))
        && swept().equals(grid.swept())
        && swept().stream()
            .allMatch(name -> axes.getOrDefault(name, List.of()).equals(grid.axes.get(name)));
  }

  @Override
  public int hashCode() {
    return 31 * spec(0).hashCode() + size;
  }

  @Override
  public String toString() {
    return text;
  }
}
