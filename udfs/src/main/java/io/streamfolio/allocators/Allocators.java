package io.streamfolio.allocators;

import io.streamfolio.BadInputException;
import java.util.ArrayList;
import java.util.List;
import java.util.ServiceLoader;
import java.util.stream.Collectors;

/** Every allocator: the built-in ones, then those that jars on the class path offer. */
public final class Allocators {
  private static final List<AllocatorType> BUILT_IN = builtIn();

  private Allocators() {}

  /** Found by name, because the allocators use this package, and so it cannot use theirs. */
  private static List<AllocatorType> builtIn() {
    try {
      Class<?> list = Class.forName("io.streamfolio.allocators.builtin.BuiltIn");
      return List.of((AllocatorType[]) list.getMethod("types").invoke(null));
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException("the build lacks its allocators", e);
    }
  }

  public static List<AllocatorType> all() {
    List<AllocatorType> types = new ArrayList<>(BUILT_IN);
    for (AllocatorType type : ServiceLoader.load(AllocatorType.class)) {
      if (types.stream().anyMatch(known -> known.name().equals(type.name()))) {
        throw new BadInputException(
            "%s offers the strategy '%s', which exists already; give it another name"
                .formatted(type.getClass().getName(), type.name()));
      }
      types.add(type);
    }
    return List.copyOf(types);
  }

  static AllocatorType named(String name) {
    // Built-in names skip the search of the class path, which a restore would pay for every key.
    for (AllocatorType type : BUILT_IN) {
      if (type.name().equals(name)) {
        return type;
      }
    }
    List<AllocatorType> types = all();
    for (AllocatorType type : types) {
      if (type.name().equals(name)) {
        return type;
      }
    }
    String known = types.stream().map(AllocatorType::name).collect(Collectors.joining(", "));
    throw new BadInputException("unknown strategy '" + name + "'; choose one of " + known);
  }
}
