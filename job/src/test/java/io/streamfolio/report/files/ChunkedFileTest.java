package io.streamfolio.report.files;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ChunkedFileTest {
  /** Every seventh chunk is long, so that later ones overtake it. */
  private static String text(int chunk) {
    return (chunk + "\n").repeat(chunk % 7 == 0 ? 20_000 : 1);
  }

  private static void write(int chunks, OutputStream out) throws IOException {
    try (ChunkedFile file = new ChunkedFile(out)) {
      IntStream.range(0, chunks).forEach(i -> file.add(lines -> lines.add(Csv.bytes(text(i)))));
    }
  }

  @Test
  void chunksKeepTheirOrder() throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    write(300, out);
    String expected = IntStream.range(0, 300).mapToObj(ChunkedFileTest::text).collect(joining());
    assertThat(out.toString(UTF_8).equals(expected)).isTrue();
  }

  @Test
  void aFullDiskIsReportedFromAShortFileAndALongOne() {
    OutputStream full =
        new OutputStream() {
          @Override
          public void write(int b) throws IOException {
            throw new IOException("no space");
          }

          @Override
          public void write(byte[] bytes, int from, int length) throws IOException {
            write(0);
          }
        };
    for (int chunks : new int[] {1, 300}) {
      assertThatThrownBy(() -> write(chunks, full))
          .isInstanceOf(UncheckedIOException.class)
          .hasRootCauseMessage("no space");
    }
  }
}
