package io.streamfolio.cli.console;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandleProxies;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;

/**
 * Turns Ctrl-C and SIGTERM into a request to stop; a second one ends the process as usual. A
 * shutdown hook would not do: it runs beside Flink's own, which take apart what a last checkpoint
 * needs. {@code sun.misc.Signal} is exported for this use, but javac warns of it unless reflected.
 */
public final class Interrupts implements AutoCloseable {
  private record Replaced(Method handle, Object signal, Object handler) {}

  private final CountDownLatch stop = new CountDownLatch(1);
  private final List<Replaced> replaced = new ArrayList<>();

  public Interrupts() throws ReflectiveOperationException {
    Class<?> signals = Class.forName("sun.misc.Signal");
    Class<?> handlers = Class.forName("sun.misc.SignalHandler");
    Method handle = signals.getMethod("handle", signals, handlers);
    MethodHandle close =
        MethodHandles.lookup().bind(this, "close", MethodType.methodType(void.class));
    Object handler =
        MethodHandleProxies.asInterfaceInstance(
            handlers, MethodHandles.dropArguments(close, 0, signals));
    synchronized (replaced) {
      for (String name : List.of("INT", "TERM")) {
        Object signal = signals.getConstructor(String.class).newInstance(name);
        replaced.add(new Replaced(handle, signal, handle.invoke(null, signal, handler)));
      }
    }
  }

  /** Is counted down at the first signal. */
  public CountDownLatch stop() {
    return stop;
  }

  @Override
  public void close() throws ReflectiveOperationException {
    stop.countDown();
    synchronized (replaced) {
      for (Replaced each : replaced) {
        each.handle.invoke(null, each.signal, each.handler);
      }
      replaced.clear();
    }
  }
}
