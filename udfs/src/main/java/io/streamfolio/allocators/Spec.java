package io.streamfolio.allocators;

import io.streamfolio.BadInputException;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** An allocator with its parameters, written {@code name} or {@code name:key=value,key=value}. */
public final class Spec {
  private final AllocatorType type;
  private final Map<String, String> given;

  Spec(AllocatorType type, Map<String, String> given) {
    this.type = type;
    this.given = given;
  }

  /** The type with its default parameters. */
  public static Spec of(AllocatorType type) {
    return new Spec(type, Map.of());
  }

  /**
   * Reads a spec.
   *
   * @throws BadInputException for an unknown name or parameter, or a value out of range
   */
  public static Spec parse(String text) {
    Spec spec = of(typeIn(text));
    for (Map.Entry<String, String> pair : pairsIn(text).entrySet()) {
      spec = spec.with(pair.getKey(), pair.getValue());
    }
    return spec;
  }

  static AllocatorType typeIn(String text) {
    return Allocators.named(text.split(":", 2)[0].strip());
  }

  static Map<String, String> pairsIn(String text) {
    Map<String, String> pairs = new LinkedHashMap<>();
    String[] halves = text.split(":", 2);
    if (halves.length == 1) {
      return pairs;
    }
    for (String pair : halves[1].split(",", -1)) {
      String[] sides = pair.split("=", 2);
      if (sides.length < 2) {
        throw new BadInputException(
            "strategy '"
                + text
                + "': '"
                + pair
                + "' is not key=value; write name:key=value,key=value");
      }
      if (pairs.put(sides[0].strip(), sides[1].strip()) != null) {
        throw new BadInputException(
            "strategy '" + text + "' gives " + sides[0].strip() + " twice; keep one");
      }
    }
    return pairs;
  }

  /** This spec with one parameter set. */
  public Spec with(String name, String value) {
    Map<String, String> values = new LinkedHashMap<>(given);
    values.put(name, parameter(name).canonical(value, type.name() + ": " + name));
    return new Spec(type, values);
  }

  Parameter parameter(String name) {
    for (Parameter parameter : type.parameters()) {
      if (parameter.name().equals(name)) {
        return parameter;
      }
    }
    String known =
        type.parameters().stream().map(Parameter::name).collect(Collectors.joining(", "));
    throw new BadInputException(
        "%s has no parameter '%s'; it takes %s"
            .formatted(type.name(), name, known.isEmpty() ? "none" : known));
  }

  public AllocatorType type() {
    return type;
  }

  public Allocator create(Setting setting) {
    return type.create(this, setting);
  }

  /** Whether its state is known to have one form under two schedules. Internal. */
  public boolean fitsBoth(Setting one, Setting other) {
    Design<?, ?> design = type.design(Grid.of(this));
    // A signal that goes by the schedule says so in its key.
    return !(design instanceof PlainDesign)
        && design.signalKey(this, one).equals(design.signalKey(this, other))
        && design
            .signalKey(this, one)
            .equals(design.signalKey(this, Setting.of(1, 0, one.rebalance() + 1)));
  }

  public String text(Parameter parameter) {
    return given.getOrDefault(parameter.name(), parameter.defaultValue());
  }

  public boolean is(Parameter parameter, String word) {
    return text(parameter).equals(word);
  }

  public double real(Parameter parameter) {
    return Double.parseDouble(text(parameter));
  }

  public int integer(Parameter parameter) {
    return Integer.parseInt(text(parameter));
  }

  public boolean flag(Parameter parameter) {
    return is(parameter, "true");
  }

  /** The same allocator, written with only the parameters that differ from their defaults. */
  public Spec shortest() {
    Map<String, String> values = new LinkedHashMap<>();
    for (Parameter parameter : type.parameters()) {
      if (!is(parameter, parameter.defaultValue())) {
        values.put(parameter.name(), text(parameter));
      }
    }
    return new Spec(type, values);
  }

  /** Specs are equal if they make the same allocator, however they were written. */
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Spec spec
        && type.name().equals(spec.type.name())
        && shortest().given.equals(spec.shortest().given);
  }

  @Override
  public int hashCode() {
    return 31 * type.name().hashCode() + shortest().given.hashCode();
  }

  /** Text that {@link #parse} reads back, with the parameters in the order given. */
  @Override
  public String toString() {
    StringJoiner text = new StringJoiner(",", type.name() + ":", "").setEmptyValue(type.name());
    given.forEach((name, value) -> text.add(name + "=" + value));
    return text.toString();
  }
}
