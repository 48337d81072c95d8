package io.streamfolio.input;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.streamfolio.BadInputException;
import io.streamfolio.avro.Tick;
import io.streamfolio.input.cell.Doubles;
import io.streamfolio.numerics.Decimals;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.Collectors;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;

class ReaderPropertiesTest {
  private static final List<String> NAMES = List.of("AAA", "B B", "Café", "D.L");

  /** A random table of prices, as it is to be read and as one dialect writes it. */
  private static final class Written {
    final StringBuilder expected = new StringBuilder();
    final String text;
    private final Random random;
    private final String delimiter;
    private final boolean quoted;

    Written(Random random) {
      this.random = random;
      delimiter = pick(",", ";", "\t", "|");
      quoted = random.nextBoolean();
      String pattern =
          pick(
              "yyyy-MM-dd",
              "dd/MM/yyyy",
              "M/d/yyyy",
              "dd.MM.yyyy",
              "yyyyMMdd",
              "MMM d, yyyy",
              "d-MMM-yy");
      String mark = pick(".", ",");
      String group = pick("", "\u00a0", "'", mark.equals(".") ? "," : ".");
      String money = pick("%s", "%s", "$%s", "%s €");
      String missing = pick("", "N/A", "#N/A", "#N/A N/A", "null", "ND", ".", "-99" + mark + "99");
      boolean tall = random.nextBoolean();
      List<String> names = NAMES.subList(0, 1 + random.nextInt(NAMES.size()));
      expected.append(String.join(",", names));
      List<String> lines = new ArrayList<>();
      LocalDate day = LocalDate.of(1995, 1, 1).plusDays(random.nextInt(10_000));
      for (int n = 0; n < 20; n++, day = day.plusDays(1)) {
        String date = day.format(DateTimeFormatter.ofPattern(pattern, Locale.US));
        List<String> cells = new ArrayList<>(List.of(date));
        expected.append(" / ").append(day);
        for (String name : names) {
          boolean absent = !name.equals("AAA") && random.nextInt(8) == 0;
          BigDecimal price = BigDecimal.valueOf(90_000 + random.nextInt(20_000), 2);
          String digits = String.format(Locale.US, "%,.2f", price).replace(",", "_");
          String cell =
              absent ? missing : money.formatted(digits.replace(".", mark).replace("_", group));
          expected.append(' ').append(absent ? "-" : Decimals.format(price.doubleValue()));
          cells.add(cell);
          if (tall) {
            lines.add(line(List.of(name, date, cell)));
          }
        }
        if (!tall) {
          lines.add(line(cells));
        }
      }
      switch (random.nextInt(3)) {
        case 0 -> Collections.reverse(lines);
        case 1 -> Collections.shuffle(lines, random);
        default -> lines.add(pick("", "Copyright 2024"));
      }
      List<String> header = new ArrayList<>(tall ? List.of("Ticker", "Date", "Close") : names);
      header.addAll(0, tall ? List.of() : List.of(pick("Date", "Datum", "")));
      lines.add(0, line(header));
      lines.addAll(0, random.nextBoolean() ? List.of() : List.of("Prices, in 2024", ""));
      text = String.join(pick("\n", "\r\n", "\r"), lines);
    }

    String pick(String... choices) {
      return choices[random.nextInt(choices.length)];
    }

    private String line(List<String> cells) {
      return cells.stream()
          .map(cell -> quoted || cell.contains(delimiter) ? '"' + cell + '"' : cell)
          .collect(Collectors.joining(delimiter));
    }
  }

  private static Reading read(byte[] content) throws IOException {
    Path file = Files.write(Files.createTempFile("sample", ".csv"), content);
    try (MarketData market = MarketData.read(List.of(file.toString()), Reading.options(""))) {
      Reading reading = Reading.of(market);
      Reading repeated = Reading.of(List.of(file.toString()), market.resolved());
      assertThat(repeated.table()).isEqualTo(reading.table());
      return reading;
    } finally {
      Files.delete(file);
    }
  }

  @Property(tries = 150, seed = "1", shrinking = ShrinkingMode.OFF)
  void aTableReadsBackFromAnyDialect(@ForAll long seed) throws IOException {
    Written written = new Written(new Random(seed));
    String encoding = written.pick("UTF-8", "UTF-16LE", "UTF-16BE", "windows-1252");
    String mark = encoding.startsWith("UTF") ? written.pick("", "\ufeff") : "";
    byte[] bytes = (mark + written.text).getBytes(Charset.forName(encoding));
    assertThat(read(seed % 4 == 0 ? Reading.gzip(bytes) : bytes).table())
        .as(written.text)
        .isEqualTo(written.expected.toString());
  }

  @Property(tries = 400, seed = "2", shrinking = ShrinkingMode.OFF)
  void damagedBytesAreReadOrRefusedByName(@ForAll long seed) throws IOException {
    Random random = new Random(seed);
    String text = new Written(random).text;
    Instant time = Instant.parse("2024-01-15T00:00:00Z");
    byte[] bytes =
        switch (random.nextInt(10)) {
          case 0 -> Reading.gzip(text.getBytes(UTF_8));
          case 1 -> Reading.zip("a.csv", text);
          case 2 -> ContainersTest.workbook(false, "Date,A~45306@1,100~45307@1,101");
          case 3 ->
              ContainersTest.avro(
                  List.of(
                      new Tick("A", time, 10.0, 0L), new Tick("A", time.plusSeconds(1), 11.0, 1L)));
          default -> text.getBytes(UTF_8);
        };
    int reach = random.nextBoolean() ? bytes.length : Math.min(bytes.length, 80);
    for (int hits = 1 + random.nextInt(4); hits > 0; hits--) {
      String usual = "\n\",;-0e. ";
      bytes[random.nextInt(reach)] =
          (byte)
              (random.nextBoolean()
                  ? random.nextInt()
                  : usual.charAt(random.nextInt(usual.length())));
    }
    byte[] damaged = random.nextInt(4) == 0 ? Arrays.copyOf(bytes, random.nextInt(reach)) : bytes;
    try {
      assertThat(read(damaged).table()).contains(" / ");
    } catch (BadInputException e) {
      assertThat(e).hasMessageContaining("sample");
    }
  }

  @Property(tries = 2000, seed = "3", shrinking = ShrinkingMode.OFF)
  void numbersHaveTheBitsThatTheJdkGives(@ForAll long seed) {
    Random random = new Random(seed);
    BigDecimal number =
        BigDecimal.valueOf(random.nextLong() >> random.nextInt(64), random.nextInt(60) - 25);
    for (String text : List.of(number.toString(), number.toPlainString())) {
      assertThat(Doubles.parse(text.toCharArray(), 0, text.length(), '.'))
          .isEqualTo(Double.parseDouble(text));
    }
  }
}
