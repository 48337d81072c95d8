package io.streamfolio.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.streamfolio.BadInputException;
import java.io.IOException;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.Period;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class InferenceTest {
  @TempDir Path folder;

  /** 300 rows of two instruments, each value being {@code centre} plus noise, or a random walk. */
  private static String table(String step, double centre, double noise, boolean walks) {
    Random random = new Random(7);
    StringBuilder text = new StringBuilder("Date,A,B");
    double[] values = {centre, centre};
    for (int n = 0; n < 300; n++) {
      text.append('~').append(LocalDate.of(1990, 1, 1).plus(Period.parse(step).multipliedBy(n)));
      for (int j = 0; j < 2; j++) {
        double shock = noise * random.nextGaussian();
        values[j] = walks ? values[j] * (1 + shock) : centre + shock;
        text.append(',').append(values[j]);
      }
    }
    return text.toString();
  }

  @ParameterizedTest
  @CsvSource({
    "P1D, 100, 0.01, true, prices, 365",
    "P7D, 1.1, 0.01, true, prices, 52",
    "P1M, 0.02, 0.05, true, prices, 12",
    "P1D, 0, 0.01, false, returns, 365",
    "P1M, 0.01, 0.05, false, returns, 12",
    "P1D, 0, 1, false, percent, 365",
    "P3M, 2, 8, false, percent, 4",
    "P1D, 1, 0.01, false, relatives, 365"
  })
  void infersTheKindAndTheFrequency(
      String step, double centre, double noise, boolean walks, String values, double perYear)
      throws IOException {
    Reading reading = Reading.ofText(folder, table(step, centre, noise, walks), "");
    assertThat(reading.values()).isEqualTo(values);
    assertThat(reading.periodsPerYear()).isEqualTo(perYear);
    assertThat(reading.remarks()).contains("read as " + values, "(--periods-per-year)");
  }

  /** Bonds in percent or coins in fractions; bills in percent; a stablecoin or calm relatives. */
  @ParameterizedTest
  @CsvSource({"0, 0.08", "0.01, 0.01", "1, 0.0003"})
  void asksWhereTwoKindsFit(double centre, double noise) {
    assertThatThrownBy(() -> Reading.ofText(folder, table("P1D", centre, noise, false), ""))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("--values");
  }

  @Test
  void warnsIfTheGivenKindIsUnlikely() throws IOException {
    assertThat(Reading.ofText(folder, table("P1D", 1, 0.01, false), "values=prices").remarks())
        .contains("! --values says prices, but the numbers look like relatives");
  }

  @Test
  void threeHourlyRowsAreShort() throws IOException {
    Reading reading =
        Reading.ofText(
            folder, "Date,A~2024-01-15 10:00,100~2024-01-15 11:00,101~2024-01-15 12:00,99", "");
    assertThat(reading.periodsPerYear()).isEqualTo(24 * 365);
    assertThat(reading.remarks()).contains("! the sample is short");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          Date,A~2024-01-15,100~2024-01-16,101~2024-01-17,~2024-01-18,120 | the first such gap is at 2024-01-17
          Date,A,B~2024-01-15,100,5~2024-01-16,-99.99,5~2024-01-17,120,5 | A (1, first after 2024-01-15)
          Date,A~2024-01-15,150~2024-01-16,1.51~2024-01-17,152 | ! A: 2024-01-16 a fall by a factor of 99.34 (a 100x jump
          Date,A~2024-01-15,400~2024-01-16,101 | ! A: 2024-01-16 a fall by a factor of 3.96 (likely an unadjusted 4-for-1 split)
          Date,A~2024-01-15,100~2024-01-16,101~2024-01-15,100 | ! 1 identical duplicate row kept once
          Date,A~2024-01-11,10~2024-01-12,11~2024-01-13,12~2024-01-15,13 | ! 1 row on a weekend
          Date,A~2024-01-11,10~2024-01-12,11~2024-03-15,13 | no row between 2024-01-12 and 2024-03-15
          A~9~10~10~10~10~10~10~10~10~10~10~10 | ! A: flat for 10 bars from 1
          Date,A,B~2024-01-15,100,~2024-01-16,101, | ! no value at all, so never held: B
          """)
  void warns(String text, String warning) throws IOException {
    assertThat(Reading.ofText(folder, text, "values=prices").remarks()).contains(warning);
  }

  @Test
  void aTotalLossIsKeptWithAWarning() throws IOException {
    Reading reading = Reading.ofText(folder, "A~5~-100", "values=percent");
    assertThat(reading.table()).isEqualTo("A / 1 5 / 2 -100");
    assertThat(reading.remarks()).contains("! A: 2 a total loss");
  }
}
