package io.streamfolio.allocators;

import io.streamfolio.allocators.benchmark.Fixed;
import java.util.ArrayList;
import java.util.List;

/** What every allocator is tested with: its defaults, and each other choice that it declares. */
public final class Strategies {
  /** Values that turn on code of their own, which a declaration does not tell. */
  private static final List<String> SPECIAL =
      List.of(
          "pamr:variant=1,c=20",
          "pamr:variant=2",
          "ons:eta=0.1",
          "var:lookback=12",
          "m-var:lookback=12",
          "var:gross=1,shrink=0.01",
          "var:inertia=0.5",
          "o-var:lambda=0.9,gross=1.2,inertia=0.5");

  /** Short enough for a table of a hundred rows to get well past them. */
  private static final List<String> SHORTENED =
      List.of("window=12", "scale-window=6", "grid=10", "memory=40", "skip=2", "rank=2");

  private Strategies() {}

  public static List<String> all() {
    List<Spec> specs = new ArrayList<>();
    for (AllocatorType type : Allocators.all().stream().filter(each -> !Fixed.is(each)).toList()) {
      Spec plain = shortened(Spec.of(type));
      specs.add(plain);
      for (Parameter parameter : type.parameters()) {
        for (String word : parameter.range().split(" or ", -1)) {
          if (!word.contains(" ") && !word.equals(parameter.defaultValue())) {
            specs.add(plain.with(parameter.name(), word));
          }
        }
      }
    }
    SPECIAL.forEach(text -> specs.add(shortened(Spec.parse(text))));
    return specs.stream().map(Spec::toString).toList();
  }

  /** All but the hindsight benchmarks. */
  public static List<String> online() {
    return all().stream().filter(text -> !(Spec.parse(text).type() instanceof Hindsight)).toList();
  }

  private static Spec shortened(Spec spec) {
    Spec result = spec;
    for (String pair : SHORTENED) {
      String[] sides = pair.split("=", -1);
      if (spec.type().parameters().stream().anyMatch(p -> p.name().equals(sides[0]))) {
        result = result.with(sides[0], sides[1]);
      }
    }
    // It refuses a window that is no longer than the instruments are many.
    result = spec.type().name().equals("mean-variance") ? result.with("window", "45") : result;
    return result;
  }
}
