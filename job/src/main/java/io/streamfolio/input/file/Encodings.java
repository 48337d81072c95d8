package io.streamfolio.input.file;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.streamfolio.input.cell.Role;
import io.streamfolio.input.option.Findings;
import io.streamfolio.input.option.InputOption;
import io.streamfolio.input.option.ReadOptions;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.PushbackReader;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Tells a text file's encoding from its first bytes. */
final class Encodings {
  private static final List<String> CODE_PAGES =
      List.of("windows-1252", "windows-1250", "windows-1251", "windows-1254", "GBK", "windows-31j");
  private static final int HEAD_BYTES = 1 << 18;
  private static final int HEADER_BYTES = 4096;

  private Encodings() {}

  static byte[] head(Source source) {
    try (InputStream in = Files.newInputStream(source.path())) {
      return in.readNBytes(HEAD_BYTES);
    } catch (IOException e) {
      throw Source.unreadable(source.name(), e);
    }
  }

  static Charset of(Source source, ReadOptions options, Findings findings) {
    byte[] head = head(source);
    Charset charset = marked(head);
    if (charset == null) {
      charset = options.encoding;
    }
    if (charset == null) {
      charset = guess(head, head.length < HEAD_BYTES);
      if (!charset.equals(UTF_8)) {
        findings.note(
            source.name(),
            "not UTF-8, so read as " + charset + " (--encoding if names look wrong)");
      }
    }
    findings.chose(InputOption.ENCODING, charset.name());
    return charset;
  }

  /** The text after any byte-order mark. */
  static Reader open(Source source, Charset charset) throws IOException {
    PushbackReader text =
        new PushbackReader(new InputStreamReader(Files.newInputStream(source.path()), charset));
    int first = text.read();
    if (first >= 0 && first != 0xfeff) {
      text.unread(first);
    }
    return text;
  }

  /** The encoding that a byte-order mark declares. */
  private static @Nullable Charset marked(byte[] head) {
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

  private static Charset guess(byte[] head, boolean whole) {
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
            Arrays.stream(new String(head, charset).split("[,;:\t|\r\n]", -1))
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
