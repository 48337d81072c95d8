package io.streamfolio.input.file;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.streamfolio.input.cell.Role;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Tells a text file's encoding from its first bytes. */
final class Encodings {
  private static final List<String> CODE_PAGES =
      List.of("windows-1252", "windows-1250", "windows-1251", "windows-1254", "GBK", "windows-31j");
  private static final int HEADER_BYTES = 4096;

  private Encodings() {}

  /** The encoding that a byte-order mark declares. */
  static @Nullable Charset marked(byte[] head) {
    int start = ByteBuffer.wrap(Arrays.copyOf(head, 4)).getInt();
    if (start == 0xfffe0000 && head.length >= 4) {
      return Charset.forName("UTF-32LE");
    } else if (start == 0xfeff) {
      return Charset.forName("UTF-32BE");
    } else if (start >>> 8 == 0xefbbbf) {
      return UTF_8;
    }
    return start >>> 16 == 0xfffe ? UTF_16LE : start >>> 16 == 0xfeff ? UTF_16BE : null;
  }

  static Charset guess(byte[] head, boolean whole) {
    int[] zeros = new int[2];
    int length = Math.min(head.length, HEADER_BYTES);
    for (int i = 0; i < length; i++) {
      zeros[i & 1] += head[i] == 0 ? 1 : 0;
    }
    if (Math.abs(zeros[0] - zeros[1]) > length / 4) {
      return zeros[0] > zeros[1] ? UTF_16BE : UTF_16LE;
    }
    // A stray byte, or a character cut off at the head's end, does not make it another encoding.
    String text = new String(head, UTF_8);
    int sound = 0;
    int faulty = 0;
    for (int i = 0; i < text.length() - (whole ? 0 : 1); i++) {
      char c = text.charAt(i);
      faulty += c == 0xfffd ? 1 : 0;
      sound += c > 0x7f && c != 0xfffd ? 1 : 0;
    }
    return 4 * faulty <= sound ? UTF_8 : codePage(Arrays.copyOf(head, length));
  }

  /** The code page in which most column names are known words. */
  private static Charset codePage(byte[] head) {
    Charset best = Charset.forName(CODE_PAGES.get(0));
    long most = -1;
    for (String name : CODE_PAGES) {
      if (Charset.isSupported(name)) {
        Charset charset = Charset.forName(name);
        long known =
            Arrays.stream(new String(head, charset).split("[,;\t|\r\n]", -1))
                .filter(word -> Role.of(word) != Role.UNKNOWN)
                .count();
        if (known > most) {
          most = known;
          best = charset;
        }
      }
    }
    return best;
  }
}
