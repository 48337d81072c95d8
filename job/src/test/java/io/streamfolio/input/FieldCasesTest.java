package io.streamfolio.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.streamfolio.SharedData;
import java.util.List;
import java.util.NavigableMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Situations from real files, with the right values that the reference data gives for them. */
class FieldCasesTest {
  private static Returns read(String file, String flags) {
    return Returns.of(SharedData.path("field/" + file), flags);
  }

  @ParameterizedTest
  @CsvSource(
      emptyValue = "",
      value = {
        "01-crsp-prc-and-ret.csv, '', 2, 70001, 2023-03-17, 0",
        "01-crsp-prc-and-ret.csv, values=prices, 2, 70001, 2023-03-17, 0",
        "01-crsp-prc-and-ret.csv, price-column=PRC, 2, 70001, 2023-03-17, -0.02",
        "01-crsp-prc-and-ret.csv, meaning=literal, 2, 70001, 2023-03-17, -0.02",
        "01b-pre-close.csv, '', 1, 999001.SZ, 2023-06-15, 0.02",
        "01b-pre-close.csv, values=percent, 1, 999001.SZ, 2023-06-15, 0.02",
        "01c-retx-values-returns.csv, values=returns, 2, 70001, 2023-03-17, -0.02",
        "02-dividend-and-split-columns.csv, '', 1, 02-dividend-and-split-columns, 2023-05-18, 0",
        "02-dividend-and-split-columns.csv, '', 1, 02-dividend-and-split-columns, 2023-05-23, 0",
        "03-delisting-return.csv, '', 2, 70002, 2021-04-30, -0.55",
        "04-crsp-missing-code.csv, '', 2, 70001, 2021-01-29, 0.02",
        "05b-month-start-and-end, '', 2, A, 2021-01-31, 0.02",
        "07-fractions-and-percent, 'values=FUND=returns,INDEX.csv=percent', 2, INDEX, 2021-01-31,"
            + " 0.02",
        "07-fractions-and-percent, 'values=returns,INDEX=percent', 2, FUND, 2021-01-31, 0.02",
        "08-volume-as-instrument.csv, '', 2, BBB, 2023-03-14, 0.01",
        "08b-fund-nav-gbk.csv, '', 1, 08b-fund-nav-gbk, 2023-03-14, 0.01",
        "08c-fund-nav-with-growth.csv, '', 1, 08c-fund-nav-with-growth, 2023-03-14, 0.01",
        "09-stata-day-numbers.csv, '', 2, AAA, 2023-03-14, 0.008371537",
        "12-numeric-id-column.csv, '', 2, 699002, 2023-03-14, 0.01",
        "13-date-year-month.csv, '', 2, 70002, 2021-06-01, 0.06",
        "14-two-series-one-symbol.csv, '', 3, ALFA N3, 2023-03-14, 0.01",
        "14-two-series-one-symbol.csv, instruments=BETA, 1, BETA, 2023-03-14, 0.01",
        "18-year-dot-month.csv, '', 1, P, 2021-10-01, 0.011857708",
        "19-risk-free-column.csv, '', 2, AAA, 2021-01-01, 0.02"
      })
  void aReturn(
      String file, String flags, int instruments, String instrument, String time, double expected) {
    Returns returns = read(file, flags);
    assertThat(returns.instruments()).hasSize(instruments);
    assertThat(returns.of(instrument).get(time)).isCloseTo(expected, within(1e-9));
  }

  @ParameterizedTest
  @CsvSource(
      emptyValue = "",
      value = {
        "02-dividend-and-split-columns.csv, '', 1.033163",
        "04b-crsp-negative-prc.csv, '', 1.04",
        "10-cumulative-percent.csv, '', 1.05",
        "20-renamed-ticker.csv, '', 1.004",
        "20-renamed-ticker.csv, instruments=OLDCO, 1.004"
      })
  void oneInstrumentsWealth(String file, String flags, double wealth) {
    Returns returns = read(file, flags);
    assertThat(returns.instruments()).hasSize(1);
    assertThat(returns.wealth(returns.instruments().iterator().next()))
        .isCloseTo(wealth, within(1e-6));
  }

  @ParameterizedTest
  @CsvSource({
    "05-month-ends, 12, 2022-01-31, 2022-12-31, 12",
    "05b-month-start-and-end, 12, 2021-01-31, 2021-12-31, 12",
    "13-date-year-month.csv, 6, 2021-01-01, 2021-06-01, 12",
    "16-utc-midnights, 7, 2023-05-16, 2023-05-24, 252",
    "18-year-dot-month.csv, 11, 2021-02-01, 2021-12-01, 12"
  })
  void everyColumnIsFull(String file, int rows, String first, String last, double perYear) {
    Returns returns = read(file, "");
    assertThat(returns.periodsPerYear()).isEqualTo(perYear);
    NavigableMap<String, Double> one = returns.byInstrument().values().iterator().next();
    assertThat(List.of(one.size(), one.firstKey(), one.lastKey()))
        .containsExactly(rows, first, last);
    assertThat(returns.byInstrument().values())
        .allMatch(other -> other.keySet().equals(one.keySet()));
  }

  @ParameterizedTest
  @ValueSource(strings = {"15-mt5-ticks-empty-last.csv", "15b-quotes-with-sizes.csv"})
  void quotesGiveTheirMiddle(String file) {
    String table = Reading.of(SharedData.path("field/" + file), "bar=1m").table();
    assertThat(Double.parseDouble(table.split(" ", -1)[3])).isCloseTo(1.07011, within(1e-12));
    assertThat(table).doesNotContain(",");
  }

  @Test
  void whatIsLeftOutOrInDoubtIsSaid() {
    assertThat(read("04-crsp-missing-code.csv", "").of("70002")).doesNotContainKey("2021-01-29");
    assertThat(read("19-risk-free-column.csv", "").remarks())
        .contains("'RF': left out: a rate", "--cash-rate");
    assertThat(read("19-risk-free-column.csv", "roles=RF=instrument").instruments()).hasSize(3);
    assertThatThrownBy(() -> read("07-fractions-and-percent", ""))
        .hasMessageContaining("--values 'FUND=returns,INDEX=percent'");
  }
}
