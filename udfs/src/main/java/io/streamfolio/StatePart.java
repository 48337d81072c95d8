package io.streamfolio;

import java.io.DataInput;
import java.io.DataInputStream;
import java.io.DataOutput;
import java.io.IOException;
import java.io.InputStream;

/**
 * A piece of stored state, under its own label and version, so that each can change by itself and
 * none can be read as another. Internal.
 *
 * @param version raised with every change of format; the reader keeps reading the older ones
 */
public record StatePart(String label, int version) {
  /** The version of a part that release 0.1.0 wrote, without a label. */
  public static final int UNLABELLED = 0;

  /** No unlabelled part starts with this byte: they start with a flag or a count. */
  private static final int OPENING = 0xA5;

  private static final int CLOSING = 0x5A17C105;

  /** Writes a part's content. */
  @FunctionalInterface
  public interface Writer {
    void write(DataOutput out) throws IOException;
  }

  /** Reads a part's content, as it was written at this version. */
  @FunctionalInterface
  public interface Reader {
    void read(DataInput in, int version) throws IOException;
  }

  public void write(DataOutput out, Writer content) throws IOException {
    out.writeByte(OPENING);
    out.writeUTF(label);
    out.writeInt(version);
    content.write(out);
    out.writeInt(CLOSING);
  }

  /**
   * Reads the part that comes next.
   *
   * @throws BadInputException if a newer release wrote it
   * @throws IOException if it is another part, or is not read to its end
   */
  public void read(DataInput in, Reader content) throws IOException {
    int first = in.readUnsignedByte();
    if (first != OPENING) {
      content.read(new DataInputStream(new Unread(first, in)), UNLABELLED);
      return;
    }
    String found = in.readUTF();
    int written = in.readInt();
    if (!found.equals(label)) {
      throw new IOException("the state has '%s' where '%s' belongs".formatted(found, label));
    }
    if (written > version) {
      throw fromNewerRelease(
          "%s version %d; this release reads up to %d".formatted(label, written, version));
    }
    content.read(in, written);
    if (in.readInt() != CLOSING) {
      throw new IOException("'%s' read other state than it wrote".formatted(label));
    }
  }

  /** The refusal of state that this release cannot know. */
  public static BadInputException fromNewerRelease(String detail) {
    return new BadInputException(
        "the state was written by a newer release of Streamfolio ("
            + detail
            + "); run that release, or restore a savepoint taken before the upgrade");
  }

  /** An input with its first byte put back. It reads nothing ahead. */
  private static final class Unread extends InputStream {
    private final DataInput rest;
    private int first;

    Unread(int first, DataInput rest) {
      this.first = first;
      this.rest = rest;
    }

    @Override
    public int read() throws IOException {
      int next = first < 0 ? rest.readUnsignedByte() : first;
      first = -1;
      return next;
    }

    @Override
    public int read(byte[] bytes, int from, int length) throws IOException {
      if (length > 0) {
        bytes[from] = (byte) read();
        rest.readFully(bytes, from + 1, length - 1);
      }
      return length;
    }
  }
}
