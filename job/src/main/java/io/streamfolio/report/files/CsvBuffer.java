package io.streamfolio.report.files;

import com.fasterxml.jackson.core.io.NumberOutput;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;

/** Lines of a result file in UTF-8, with the cells that {@link Csv} would write. */
final class CsvBuffer {
  private byte[] bytes = new byte[1 << 12];
  private int size;

  /** Adds text that is encoded and quoted already. */
  CsvBuffer add(byte[] text) {
    reserve(text.length);
    System.arraycopy(text, 0, bytes, size, text.length);
    size += text.length;
    return this;
  }

  /** Adds an ASCII character. */
  CsvBuffer add(char separator) {
    reserve(1);
    bytes[size++] = (byte) separator;
    return this;
  }

  /** Adds {@link Csv#number}. */
  CsvBuffer number(double value) {
    reserve(ShortestDecimal.ROOM);
    if (value == 0) {
      bytes[size++] = '0';
    } else if (Csv.isWhole(value)) {
      size = NumberOutput.outputLong((long) value, bytes, size);
    } else if (!Double.isNaN(value)) {
      size = ShortestDecimal.write(value, bytes, size);
    }
    return this;
  }

  private void reserve(int more) {
    if (more > bytes.length - size) {
      bytes = Arrays.copyOf(bytes, 2 * (size + more));
    }
  }

  void clear() {
    size = 0;
  }

  void writeTo(OutputStream out) throws IOException {
    out.write(bytes, 0, size);
  }
}
