package io.streamfolio.operators.state;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/**
 * Holds what foreign code writes, in pieces with checksums. So a reader can pass over the rest when
 * that code fails, and can tell such a failure from a damaged file. Nothing is buffered whole.
 */
final class Enclosure {
  private static final int PIECE = 1 << 13;

  private Enclosure() {}

  private static int checksum(byte[] bytes, int length) {
    CRC32C sum = new CRC32C();
    sum.update(bytes, 0, length);
    return (int) sum.getValue();
  }

  /** Closing it throws any failure of the output itself, whatever the writer made of that. */
  static final class Out extends OutputStream {
    private final DataOutput out;
    private final byte[] piece = new byte[PIECE];
    private int length;
    private @Nullable IOException broken;

    Out(DataOutput out) {
      this.out = out;
    }

    @Override
    public void write(int value) throws IOException {
      if (length == PIECE) {
        emit();
      }
      piece[length++] = (byte) value;
    }

    @Override
    public void write(byte[] bytes, int from, int count) throws IOException {
      for (int done = 0; done < count; ) {
        if (length == PIECE) {
          emit();
        }
        int step = Math.min(count - done, PIECE - length);
        System.arraycopy(bytes, from + done, piece, length, step);
        length += step;
        done += step;
      }
    }

    private void emit() throws IOException {
      try {
        out.writeInt(length);
        out.writeInt(checksum(piece, length));
        out.write(piece, 0, length);
        length = 0;
      } catch (IOException e) {
        broken = e;
        throw e;
      }
    }

    @Override
    public void close() throws IOException {
      if (broken != null) {
        throw broken;
      } else if (length > 0) {
        emit();
      }
      out.writeInt(-1);
    }
  }

  /** Closing it passes over the rest, and throws if the input itself is damaged. */
  static final class In extends InputStream {
    private final DataInput in;
    private final byte[] piece = new byte[PIECE];
    private int length;
    private int position;
    private boolean ended;
    private @Nullable IOException broken;

    In(DataInput in) {
      this.in = in;
    }

    @Override
    public int read() throws IOException {
      return position < length || fill() ? Byte.toUnsignedInt(piece[position++]) : -1;
    }

    @Override
    public int read(byte[] bytes, int from, int count) throws IOException {
      if (count > 0 && position == length && !fill()) {
        return -1;
      }
      int step = Math.min(count, length - position);
      System.arraycopy(piece, position, bytes, from, step);
      position += step;
      return step;
    }

    private boolean fill() throws IOException {
      if (broken != null) {
        throw broken;
      }
      try {
        int size = ended ? -1 : in.readInt();
        ended = size == -1;
        if (ended) {
          return false;
        }
        int expected = in.readInt();
        in.readFully(piece, 0, Math.max(0, Math.min(size, PIECE)));
        if (size <= 0 || size > PIECE || checksum(piece, size) != expected) {
          throw new IOException("an allocator's state does not match its checksum");
        }
        length = size;
        position = 0;
        return true;
      } catch (IOException e) {
        broken = e;
        throw e;
      }
    }

    @Override
    public void close() throws IOException {
      while (fill()) {
        position = length;
      }
    }
  }
}
