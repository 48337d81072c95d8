package io.streamfolio.input.load;

import io.streamfolio.input.file.TemporaryFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.PriorityQueue;
import java.util.function.Predicate;

/** Sorts entries by time, and then by order of arrival. Beyond a bound, they wait on disk. */
public final class Store implements AutoCloseable {
  /** 32 MB. */
  public static final int MEMORY_WORDS = 1 << 22;

  private static final int OPEN_RUNS = 128;

  private final int memoryWords;
  private final TemporaryFiles scratch = new TemporaryFiles();
  private final List<Path> runs = new ArrayList<>();
  private long[] words = new long[1 << 12];
  private int[] starts = new int[1 << 10];
  private int used;
  private int count;
  private boolean ordered = true;

  public Store(int memoryWords) {
    this.memoryWords = memoryWords;
  }

  /** An empty store with the same bound. */
  public Store another() {
    return new Store(memoryWords);
  }

  /** Copies in an entry, laid out as by {@link Entry#head}. */
  public void add(long[] entry) {
    int length = Entry.length(entry, 0);
    if (count > 0 && used + length > memoryWords) {
      spill();
    }
    if (used + length > words.length) {
      words = Arrays.copyOf(words, Math.max(used + length, Math.min(4 * used, memoryWords)));
    }
    if (count == starts.length) {
      starts = Arrays.copyOf(starts, 2 * count);
    }
    ordered &= count == 0 || words[starts[count - 1]] <= entry[0];
    System.arraycopy(entry, 0, words, used, length);
    starts[count++] = used;
    used += length;
  }

  /** Ends the adding. */
  public void seal() {
    if (runs.isEmpty()) {
      sort();
    } else {
      spill();
      words = new long[0];
      starts = new int[0];
    }
  }

  /** Shows each entry in order, for as long as the visitor answers true. */
  public void forEach(Predicate<Entry> visitor) {
    if (runs.isEmpty()) {
      visitMemory(visitor);
    } else {
      try {
        merge(visitor);
      } catch (IOException e) {
        throw TemporaryFiles.failure(e);
      }
    }
  }

  private void visitMemory(Predicate<Entry> visitor) {
    Entry entry = new Entry();
    boolean more = true;
    for (int i = 0; more && i < count; i++) {
      entry.point(words, starts[i]);
      more = visitor.test(entry);
    }
  }

  private void spill() {
    sort();
    try {
      Path run = scratch.newFile();
      try (SpillFile.Writer writer = new SpillFile.Writer(run)) {
        visitMemory(writer::add);
      }
      runs.add(run);
      if (runs.size() == OPEN_RUNS) {
        joinRuns();
      }
    } catch (IOException e) {
      throw TemporaryFiles.failure(e);
    }
    used = 0;
    count = 0;
  }

  private void joinRuns() throws IOException {
    Path joined = scratch.newFile();
    try (SpillFile.Writer writer = new SpillFile.Writer(joined)) {
      merge(writer::add);
    }
    for (Path run : runs) {
      Files.delete(run);
    }
    runs.clear();
    runs.add(joined);
  }

  private void merge(Predicate<Entry> visitor) throws IOException {
    List<SpillFile.Reader> readers = new ArrayList<>();
    try {
      PriorityQueue<SpillFile.Reader> queue = new PriorityQueue<>();
      for (Path run : runs) {
        SpillFile.Reader reader = new SpillFile.Reader(run);
        readers.add(reader);
        if (reader.advance()) {
          queue.add(reader);
        }
      }
      SpillFile.Reader first = queue.poll();
      while (first != null && visitor.test(first.entry())) {
        if (!first.advance()) {
          first = queue.poll();
        } else if (!queue.isEmpty() && queue.element().compareTo(first) < 0) {
          queue.add(first);
          first = queue.poll();
        }
      }
    } finally {
      for (SpillFile.Reader reader : readers) {
        reader.close();
      }
    }
  }

  /**
   * Sorts the entries' offsets with the JDK's sort of longs: a time's rank and an offset fit one
   * long, where the time itself and an offset would not.
   */
  private void sort() {
    if (!ordered) {
      long[] times = new long[count];
      Arrays.setAll(times, i -> words[starts[i]]);
      Arrays.sort(times);
      long[] keys = new long[count];
      Arrays.setAll(
          keys, i -> (long) Arrays.binarySearch(times, words[starts[i]]) << 32 | starts[i]);
      Arrays.sort(keys);
      for (int i = 0; i < count; i++) {
        starts[i] = (int) keys[i];
      }
      ordered = true;
    }
  }

  @Override
  public void close() {
    scratch.close();
  }
}
