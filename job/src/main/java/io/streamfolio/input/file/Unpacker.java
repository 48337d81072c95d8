package io.streamfolio.input.file;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import io.streamfolio.BadInputException;
import io.streamfolio.input.option.Findings;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import org.apache.commons.compress.compressors.gzip.GzipCompressorInputStream;

/** Tells files apart by their first bytes, and unpacks archives into temporary files. */
final class Unpacker {
  private static final Map<String, String> FOREIGN =
      Map.of(
          "PARE\025", "an encrypted Parquet file",
          "ARROW1\0", "an Arrow or Feather file",
          "%PDF", "a PDF document",
          "BZh91AY", "a bzip2 archive",
          "\3757zXZ", "an xz archive",
          "7z\274\257", "a 7-Zip archive",
          "(\265/\375", "a Zstandard archive");

  private final TemporaryFiles scratch;
  private final Findings findings;
  private final List<Source> sources = new ArrayList<>();
  private final byte[] buffer = new byte[1 << 16];
  private long packed;
  private long unpacked;

  Unpacker(TemporaryFiles scratch, Findings findings) {
    this.scratch = scratch;
    this.findings = findings;
  }

  List<Source> sources() {
    return sources;
  }

  void add(String name, Path path) {
    packed = path.toFile().length();
    unpacked = 0;
    identify(name, path, 0);
  }

  private void identify(String name, Path path, int depth) {
    if (depth > Bounds.NESTED_ARCHIVES || sources.size() >= Bounds.FILES) {
      throw new BadInputException(
          "%s is beyond the limit of %s files, in archives %s deep. Unpack or join them first."
              .formatted(name, Bounds.FILES, Bounds.NESTED_ARCHIVES));
    }
    try (InputStream in = Files.newInputStream(path)) {
      String magic = new String(in.readNBytes(256), ISO_8859_1);
      if (magic.startsWith("\037\213")) {
        // The JDK's reader takes a later member whose header is cut short for the end.
        try (InputStream file = new BufferedInputStream(Files.newInputStream(path), buffer.length);
            InputStream content =
                GzipCompressorInputStream.builder()
                    .setInputStream(file)
                    .setDecompressConcatenated(true)
                    .get()) {
          identify(name, extract(name, content), depth + 1);
        }
      } else if (magic.startsWith("PK\003\004") || magic.startsWith("PK\005\006")) {
        unzip(name, path, depth);
      } else {
        FileFormat format = Source.formatOf(magic).orElseGet(() -> text(name, magic));
        sources.add(new Source(name, path, format));
      }
    } catch (IOException e) {
      throw Source.unreadable(name, e);
    }
  }

  private static FileFormat text(String name, String magic) {
    FOREIGN.forEach(
        (start, what) -> {
          if (magic.startsWith(start)) {
            throw new BadInputException(
                name + " is " + what + ", which is not read. Save its data as CSV or xlsx.");
          }
        });
    return CsvRows.FORMAT;
  }

  private void unzip(String name, Path path, int depth) throws IOException {
    try (ZipFile zip = open(path)) {
      Optional<FileFormat> format =
          Source.formatOf(zip.stream().map(ZipEntry::getName).collect(joining("\n", "PK\n", "\n")));
      if (format.isPresent()) {
        checkWorkbook(name, zip);
        Path readable =
            StrictWorkbook.isNeeded(zip) ? StrictWorkbook.rewrite(zip, scratch.newFile()) : path;
        sources.add(new Source(name, readable, format.get()));
        return;
      }
      List<String> names =
          zip.stream().filter(e -> !e.isDirectory()).map(ZipEntry::getName).sorted().toList();
      for (String entry : names.size() == 1 ? names : Sources.dataFiles(name, names, findings)) {
        Path file = scratch.newFile();
        try (OutputStream out = Files.newOutputStream(file)) {
          inflate(name, zip, zip.getEntry(entry), out);
        }
        identify(name + "!" + entry, file, depth + 1);
      }
    } catch (BadInputException e) {
      throw e;
    } catch (IllegalArgumentException e) {
      throw Source.unreadable(name, e);
    }
  }

  /** Many programs write names in UTF-8 without the flag that says so. */
  private static ZipFile open(Path path) throws IOException {
    try {
      ZipFile zip = new ZipFile(path.toFile(), UTF_8);
      try {
        zip.stream().forEach(ZipEntry::getName);
        return zip;
      } catch (IllegalArgumentException e) {
        zip.close();
        throw e;
      }
    } catch (ZipException | IllegalArgumentException notUtf8) {
      return new ZipFile(path.toFile(), Charset.forName("IBM437"));
    }
  }

  /** The workbook's reader checks neither sizes nor checksums. */
  private void checkWorkbook(String name, ZipFile zip) throws IOException {
    for (ZipEntry entry : zip.stream().toList()) {
      long size = inflate(name, zip, entry, OutputStream.nullOutputStream());
      if (entry.getName().endsWith("sharedStrings.xml") && size > Bounds.WORKBOOK_TEXT_BYTES) {
        throw new BadInputException(
            "%s holds more than the limit of %s MB of text. Save the sheet as CSV."
                .formatted(name, Bounds.WORKBOOK_TEXT_BYTES >> 20));
      }
    }
  }

  private long inflate(String name, ZipFile zip, ZipEntry entry, OutputStream out)
      throws IOException {
    try (CheckedInputStream in = new CheckedInputStream(zip.getInputStream(entry), new CRC32())) {
      long size = transfer(name, in, out);
      if (in.getChecksum().getValue() != entry.getCrc()) {
        throw new ZipException("wrong checksum in " + entry.getName());
      }
      return size;
    }
  }

  private Path extract(String name, InputStream in) throws IOException {
    Path file = scratch.newFile();
    try (OutputStream out = Files.newOutputStream(file)) {
      transfer(name, in, out);
    }
    return file;
  }

  private long transfer(String name, InputStream in, OutputStream out) throws IOException {
    long before = unpacked;
    long blank = 0;
    for (int n = in.read(buffer); n >= 0; n = in.read(buffer)) {
      unpacked += n;
      Bounds.checkUnpacked(name, packed, unpacked);
      int spaces = 0;
      while (spaces < n
          && (buffer[spaces] == '\n' || buffer[spaces] == '\r' || buffer[spaces] == ' ')) {
        spaces++;
      }
      blank = spaces == n ? blank + n : 0;
      Bounds.checkLineEnds(name, blank);
      try {
        out.write(buffer, 0, n);
      } catch (IOException e) {
        throw TemporaryFiles.failure(e);
      }
    }
    return unpacked - before;
  }
}
