package io.streamfolio.report.files;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.StringWriter;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.StringLength;
import org.junit.jupiter.api.Test;

class CsvBufferTest {
  private final SplittableRandom random = new SplittableRandom(1);

  /** Jackson is the reference, for each value, its two neighbours and their negatives. */
  private static void assertWrittenAsJacksonDoes(DoubleStream values) throws IOException {
    double[] all =
        values
            .flatMap(v -> DoubleStream.of(v, Math.nextUp(v), Math.nextDown(v)))
            .flatMap(v -> DoubleStream.of(v, -v))
            .toArray();
    CsvBuffer buffer = new CsvBuffer();
    for (double value : all) {
      buffer.number(value).add('\n');
    }
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    buffer.writeTo(out);
    assertThat(out.toString(UTF_8).lines().toArray(String[]::new))
        .isEqualTo(DoubleStream.of(all).mapToObj(Csv::number).toArray(String[]::new));
  }

  @Test
  void numbersOfEverySize() throws IOException {
    assertWrittenAsJacksonDoes(random.longs(5_000).mapToDouble(Double::longBitsToDouble));
    assertWrittenAsJacksonDoes(random.doubles(100_000, -42, 9).map(e -> Math.pow(10, e)));
  }

  @Test
  void numbersWithFewDecimalOrBinaryDigits() throws IOException {
    assertWrittenAsJacksonDoes(
        random
            .longs(30_000, 0, Long.MAX_VALUE)
            .mapToObj(n -> (n >> random.nextInt(10, 62)) + "e" + random.nextInt(-45, 3))
            .mapToDouble(Double::parseDouble));
    assertWrittenAsJacksonDoes(
        random
            .longs(30_000, 0, Long.MAX_VALUE)
            .mapToDouble(
                n -> Math.scalb((double) (n >> random.nextInt(10, 62)), -random.nextInt(60))));
  }

  @Test
  void powersAndValuesThatAreNoNumbers() throws IOException {
    assertWrittenAsJacksonDoes(IntStream.range(-1075, 1025).mapToDouble(e -> Math.scalb(1.0, e)));
    assertWrittenAsJacksonDoes(
        IntStream.range(-50, 25).mapToDouble(e -> Double.parseDouble("1e" + e)));
    assertWrittenAsJacksonDoes(DoubleStream.of(0, Double.NaN, Double.POSITIVE_INFINITY));
  }

  @Property
  void cellsAreQuotedAsTheCsvWriterDoes(
      @ForAll @StringLength(max = 4) @Chars({'a', 'é', ' ', '#', ',', '"', '\n', '\r', '\t', '\''})
          String text) {
    StringWriter line = new StringWriter();
    Csv.writer(line).writeRecord(text, text);
    assertThat(Csv.firstCell(text) + "," + Csv.cell(text) + "\n").isEqualTo(line.toString());
  }
}
