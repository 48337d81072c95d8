package io.streamfolio.allocators;

import io.streamfolio.BadInputException;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.ServiceLoader;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Every allocator: the built-in ones, then those that jars on the class path offer. A plug-in keeps
 * its name if a later release than 0.1.0 has brought a built-in one of that name.
 */
public final class Allocators {
  /** No plug-in has ever been able to have these. */
  private static final Set<String> RESERVED =
      Set.of(
          "naive",
          "var",
          "m-var",
          "o-var",
          "r-ewrls",
          "eg",
          "buy-and-hold",
          "ons",
          "pamr",
          "olmar",
          "cwmr",
          "anticor",
          "ledoit-wolf",
          "risk-parity",
          "hrp",
          "best-stock",
          "bcrp");

  private static final List<AllocatorType> BUILT_IN = builtIn();

  /** A restore asks for every key, and a search of the class path is slow. */
  private record Found(ClassLoader loader, List<AllocatorType> types) {}

  private static volatile WeakReference<Found> latest = new WeakReference<>(null);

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

  @SuppressWarnings("ReferenceEquality") // A loader is only itself.
  public static List<AllocatorType> all() {
    ClassLoader loader = Thread.currentThread().getContextClassLoader();
    Found found = latest.get();
    if (found == null || found.loader != loader) {
      found = new Found(loader, search());
      latest = new WeakReference<>(found);
    }
    return found.types;
  }

  private static List<AllocatorType> search() {
    List<AllocatorType> types = new ArrayList<>(BUILT_IN);
    Set<String> taken = new HashSet<>(RESERVED);
    for (AllocatorType type : ServiceLoader.load(AllocatorType.class)) {
      if (!taken.add(type.name())) {
        throw new BadInputException(
            "%s offers the strategy '%s', which exists already; give it another name"
                .formatted(type.getClass().getName(), type.name()));
      }
      types.removeIf(known -> known.name().equals(type.name()));
      types.add(type);
    }
    return List.copyOf(types);
  }

  static AllocatorType named(String name) {
    List<AllocatorType> types = RESERVED.contains(name) ? BUILT_IN : all();
    for (AllocatorType type : types) {
      if (type.name().equals(name)) {
        return type;
      }
    }
    String known = types.stream().map(AllocatorType::name).collect(Collectors.joining(", "));
    throw new BadInputException("unknown strategy '" + name + "'; choose one of " + known);
  }
}
