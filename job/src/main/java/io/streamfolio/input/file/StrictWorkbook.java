package io.streamfolio.input.file;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Set;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;

/**
 * Rewrites what the workbook's reader does not know: Strict OOXML's names, and ISO dates as text.
 */
final class StrictWorkbook {
  private static final Map<String, String> CHANGES =
      Map.of(
          "http://purl.oclc.org/ooxml/spreadsheetml/main",
              "http://schemas.openxmlformats.org/spreadsheetml/2006/main",
          "http://purl.oclc.org/ooxml/officeDocument/relationships",
              "http://schemas.openxmlformats.org/officeDocument/2006/relationships",
          " t=\"d\"", " t=\"str\"",
          " t='d'", " t='str'");
  private static final int LONGEST = 64;

  private StrictWorkbook() {}

  /** Whether any part needs that. */
  static boolean isNeeded(ZipFile zip) throws IOException {
    for (ZipEntry entry : zip.stream().toList()) {
      if (copy(zip, entry, OutputStream.nullOutputStream())) {
        return true;
      }
    }
    return false;
  }

  static Path rewrite(ZipFile zip, Path target) throws IOException {
    try (ZipOutputStream out =
        new ZipOutputStream(new BufferedOutputStream(Files.newOutputStream(target)))) {
      out.setLevel(Deflater.BEST_SPEED);
      for (ZipEntry entry : zip.stream().toList()) {
        out.putNextEntry(new ZipEntry(entry.getName()));
        var unused = copy(zip, entry, out);
      }
    }
    return target;
  }

  /** Returns whether anything changed. */
  private static boolean copy(ZipFile zip, ZipEntry entry, OutputStream out) throws IOException {
    boolean markup =
        entry.getName().matches(".*\\.(xml|rels)")
            && !entry.getName().endsWith("sharedStrings.xml");
    boolean changed = false;
    try (InputStream in = zip.getInputStream(entry)) {
      String rest = "";
      for (byte[] more = in.readNBytes(1 << 16); more.length > 0; more = in.readNBytes(1 << 16)) {
        String text = rest + new String(more, ISO_8859_1);
        for (Map.Entry<String, String> change :
            markup ? CHANGES.entrySet() : Set.<Map.Entry<String, String>>of()) {
          changed |= text.contains(change.getKey());
          text = text.replace(change.getKey(), change.getValue());
        }
        // What is to be changed may go on in the next piece.
        int done = Math.max(0, text.length() - LONGEST);
        out.write(text.substring(0, done).getBytes(ISO_8859_1));
        rest = text.substring(done);
      }
      out.write(rest.getBytes(ISO_8859_1));
    }
    return changed;
  }
}
