package io.streamfolio.report.files;

import io.streamfolio.report.Background;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Consumer;

/** A file whose chunks are formatted on several cores and written in order, in bounded memory. */
final class ChunkedFile implements Closeable {
  /** The numbers in a chunk: enough to outweigh a handover, and few enough to stay in the cache. */
  static final int NUMBERS = 8192;

  /** One thread feeds the chunks, and cannot keep more than these busy. */
  private static final int THREADS = Math.min(4, Runtime.getRuntime().availableProcessors());

  private static final int IN_FLIGHT = 4 * THREADS;

  private record Chunk(CsvBuffer buffer, CompletableFuture<Void> written) {}

  private final OutputStream out;
  private final ExecutorService threads = Executors.newFixedThreadPool(THREADS);
  private final Queue<Chunk> chunks = new ArrayDeque<>();
  private CompletableFuture<Void> written = CompletableFuture.completedFuture(null);
  private boolean failed;

  ChunkedFile(OutputStream out) {
    this.out = out;
  }

  /** Adds what {@code lines} will give on another thread. Waits if too many chunks are ahead. */
  void add(Consumer<CsvBuffer> lines) {
    CsvBuffer buffer = chunks.size() < IN_FLIGHT ? new CsvBuffer() : reuse(chunks.remove());
    written =
        CompletableFuture.runAsync(() -> lines.accept(buffer), threads)
            .runAfterBoth(written, () -> write(buffer));
    chunks.add(new Chunk(buffer, written));
  }

  private CsvBuffer reuse(Chunk chunk) {
    try {
      Background.await(chunk.written());
    } finally {
      failed |= chunk.written().isCompletedExceptionally();
    }
    chunk.buffer().clear();
    return chunk.buffer();
  }

  private void write(CsvBuffer buffer) {
    try {
      buffer.writeTo(out);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void close() throws IOException {
    try (out) {
      // A failure that `add` has thrown would be told to suppress itself.
      if (!failed) {
        Background.await(written);
      }
    } finally {
      threads.shutdown();
    }
  }
}
