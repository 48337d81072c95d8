package io.streamfolio.numerics;

import java.lang.reflect.Constructor;
import java.util.function.Supplier;

/** Chooses between a kernel and its twin that uses the Vector API, a module that may be absent. */
public final class Simd {
  private static final boolean AVAILABLE =
      ModuleLayer.boot().findModule("jdk.incubator.vector").isPresent();

  private Simd() {}

  /**
   * A new {@code VectorX} from the package of {@code X} if the JVM can run it, else the plain one.
   */
  public static <T> T choose(Class<T> kernel, Supplier<T> plain) {
    if (!AVAILABLE) {
      return plain.get();
    }
    String twin = kernel.getPackageName() + ".Vector" + kernel.getSimpleName();
    try {
      Constructor<?> constructor = Class.forName(twin).getDeclaredConstructor();
      constructor.setAccessible(true);
      return kernel.cast(constructor.newInstance());
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException("the build lacks " + twin, e);
    }
  }
}
