package io.streamfolio.input.load;

import io.streamfolio.input.file.Bounds;
import io.streamfolio.input.file.TemporaryFiles;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.LongBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;

/** A temporary file of entries in time order. It never outlives the process that wrote it. */
final class SpillFile {
  /** Room for two of the widest entries. */
  private static final int BUFFER_WORDS = 2 * (Bounds.INSTRUMENTS + Entry.HEAD);

  private SpillFile() {}

  private static ByteBuffer buffer() {
    return ByteBuffer.allocate(Long.BYTES * BUFFER_WORDS).order(ByteOrder.nativeOrder());
  }

  static final class Writer implements AutoCloseable {
    private final FileChannel channel;
    private final ByteBuffer bytes = buffer();
    private final LongBuffer words = bytes.asLongBuffer();

    Writer(Path file) throws IOException {
      channel = FileChannel.open(file, StandardOpenOption.WRITE);
    }

    /** Adds an entry, and asks for more. */
    boolean add(Entry entry) {
      int length = Entry.length(entry.words(), entry.offset());
      if (length > words.remaining()) {
        flush();
      }
      words.put(entry.words(), entry.offset(), length);
      return true;
    }

    private void flush() {
      try {
        bytes.clear().limit(Long.BYTES * words.position());
        while (bytes.hasRemaining()) {
          channel.write(bytes);
        }
        words.clear();
      } catch (IOException e) {
        throw TemporaryFiles.failure(e);
      }
    }

    @Override
    public void close() throws IOException {
      try (channel) {
        flush();
      }
    }
  }

  static final class Reader implements AutoCloseable, Comparable<Reader> {
    private final FileChannel channel;
    private final ByteBuffer bytes = buffer().limit(0);
    private final Entry entry = new Entry();
    private long[] words = new long[Entry.HEAD];

    Reader(Path file) throws IOException {
      channel = FileChannel.open(file);
    }

    Entry entry() {
      return entry;
    }

    /** Moves to the next entry; false at the end. */
    boolean advance() throws IOException {
      if (!fill(Entry.HEAD)) {
        return false;
      }
      int length = Entry.HEAD + (int) bytes.getLong(bytes.position() + 2 * Long.BYTES);
      if (!fill(length)) {
        throw new IOException("a file was cut short");
      }
      words = words.length < length ? new long[length] : words;
      for (int i = 0; i < length; i++) {
        words[i] = bytes.getLong();
      }
      entry.point(words, 0);
      return true;
    }

    private boolean fill(int wanted) throws IOException {
      int read = 0;
      while (bytes.remaining() < Long.BYTES * wanted && read >= 0) {
        read = channel.read(bytes.compact());
        bytes.flip();
      }
      return read >= 0;
    }

    @Override
    public int compareTo(Reader other) {
      int byTime = Long.compare(words[0], other.words[0]);
      return byTime != 0 ? byTime : Long.compare(words[1], other.words[1]);
    }

    @Override
    public void close() throws IOException {
      channel.close();
    }
  }
}
