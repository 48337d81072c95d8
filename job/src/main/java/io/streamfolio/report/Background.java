package io.streamfolio.report;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Executor;
import java.util.function.Supplier;

/** Work on another thread, whose failure reaches whoever waits for it as if it were their own. */
public final class Background {
  /** Work that writes a file. */
  @FunctionalInterface
  public interface Writing {
    void run() throws IOException;
  }

  private static final Executor NEW_THREAD = task -> new Thread(task, "results").start();

  private Background() {}

  public static <T> CompletableFuture<T> start(Supplier<T> work) {
    return CompletableFuture.supplyAsync(work, NEW_THREAD);
  }

  public static CompletableFuture<Void> run(Writing work) {
    return CompletableFuture.runAsync(
        () -> {
          try {
            work.run();
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
        },
        NEW_THREAD);
  }

  public static <T> T await(CompletableFuture<T> work) {
    try {
      return work.join();
    } catch (CompletionException e) {
      if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw e.getCause() instanceof RuntimeException cause ? cause : e;
    }
  }
}
