package io.streamfolio.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.NamedCsvRecord;
import io.streamfolio.SharedData;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class MarketCommandTest {

  @TempDir Path folder;

  private Path file(String name, String lines) throws IOException {
    return Files.writeString(folder.resolve(name), lines.strip().replaceAll("\\s+", "\n") + "\n");
  }

  private List<NamedCsvRecord> table(String name) throws IOException {
    try (CsvReader<NamedCsvRecord> rows =
        CsvReader.builder().ofNamedCsvRecord(folder.resolve("out").resolve(name))) {
      return rows.stream().toList();
    }
  }

  private Invocation naive(Object... arguments) {
    List<Object> all =
        new ArrayList<>(
            List.of("backtest --strategy naive --training 0 --out", folder.resolve("out")));
    all.addAll(List.of(arguments));
    return Invocation.succeeding(all.toArray());
  }

  private double figure(String column) throws IOException {
    return Double.parseDouble(table("metrics.csv").get(0).getField(column));
  }

  private List<String> decisionTimes() throws IOException {
    return table("weights.csv").stream().map(row -> row.getField("time")).distinct().toList();
  }

  /** The lines of {@code inspect --csv}, with returns to nine decimals. */
  private static String returns(Object... arguments) {
    List<Object> all = new ArrayList<>(List.of("inspect --csv"));
    all.addAll(List.of(arguments));
    return Pattern.compile("(?<=,)-?\\d[\\d.eE-]*")
        .matcher(Invocation.succeeding(all.toArray()).out().strip().replace('\n', ' '))
        .replaceAll(
            number ->
                new BigDecimal(number.group())
                    .setScale(9, RoundingMode.HALF_EVEN)
                    .stripTrailingZeros()
                    .toPlainString());
  }

  @Test
  void calendarRebalancingHasThePeersDatesAndWealth() throws IOException {
    Path peers = SharedData.path("expected/peers/calendar");
    Invocation.succeeding(
        "sweep",
        SharedData.path("data/paper/ftse6-prices.csv"),
        "--strategy naive --training 0 --cost-bps 0,10 --rebalance"
            + " monthly,quarterly,month-start,quarter-start --out",
        folder.resolve("out"));
    Map<String, String> names = Map.of("monthly", "month-end", "quarterly", "quarter-end");
    List<String> wealths = Files.readAllLines(peers.resolve("final-wealth.csv"));
    List<String> dates = Files.readAllLines(peers.resolve("dates.csv"));
    assertThat(table("metrics.csv")).hasSize(8);
    for (NamedCsvRecord row : table("metrics.csv")) {
      String rebalance = row.getField("rebalance");
      String schedule = names.getOrDefault(rebalance, rebalance) + ",";
      String line =
          wealths.stream()
              .filter(each -> each.startsWith(schedule + row.getField("cost_bps") + ","))
              .findFirst()
              .orElseThrow();
      assertThat(Double.parseDouble(row.getField("final_wealth")))
          .isCloseTo(Double.parseDouble(line.substring(line.lastIndexOf(',') + 1)), within(1e-9));
      assertThat(
              table("weights.csv").stream()
                  .filter(each -> each.getField("rebalance").equals(rebalance))
                  .map(each -> each.getField("time"))
                  .distinct())
          .containsExactlyElementsOf(
              dates.stream()
                  .filter(each -> each.startsWith(schedule))
                  .map(each -> each.split(",", -1)[1])
                  .toList());
    }
  }

  @Test
  void aDeadStockIsDroppedAfterThreeMonthsAndMissingMonthsCountAsTime() throws IOException {
    naive(SharedData.path("field/06-dead-stock-monthly.csv"), "--rebalance 1");
    assertThat(
            table("weights.csv").stream()
                .filter(
                    row ->
                        row.getField("instrument").equals("DEAD")
                            && Double.parseDouble(row.getField("weight")) != 0))
        .last()
        .extracting(row -> row.getField("time"))
        .isEqualTo("2021-05-31");
    naive(SharedData.path("field/11-cagr-missing-months.csv"));
    assertThat(figure("cagr")).isCloseTo(0.1, within(0.001));
    naive(SharedData.path("field/11-cagr-missing-months.csv"), "--cagr-by rows");
    assertThat(figure("cagr")).isGreaterThan(0.12);
  }

  @Test
  void aCalendarKnowsThatTheLastRowEndsItsMonthAndDropsAHoliday() throws IOException {
    Path prices =
        file(
            "p.csv",
            "Date,A,B 2024-03-26,10,20 2024-03-27,11,20 2024-03-28,12,21 2024-03-29,12,21");
    naive(prices, "--rebalance monthly");
    assertThat(decisionTimes()).containsExactly("2024-03-26");
    assertThat(naive(prices, "--rebalance monthly --calendar XNYS").err())
        .contains("left out 2 values outside the calendar's sessions");
    assertThat(decisionTimes()).containsExactly("2024-03-26", "2024-03-28");
  }

  @Test
  void aDailyBarIsTheSessionThroughEarlyClosesAndDaylightSaving() throws IOException {
    Path ticks =
        file(
            "t.csv",
            """
            time,symbol,price
            2024-11-01T20:00:00Z,A,100 2024-11-01T20:30:00Z,A,150
            2024-11-04T20:30:00Z,A,110 2024-11-28T15:00:00Z,A,150
            2024-11-29T17:59:00Z,A,121 2024-11-29T18:30:00Z,A,150
            """);
    assertThat(returns(ticks, "--bar 1d --calendar XNYS"))
        .isEqualTo("time,A 2024-11-04,0.1 2024-11-29,0.1");
  }

  @Test
  void returnsAreCompoundedIntoPeriods() throws IOException {
    Path table =
        file("r.csv", "Date,A,B 2024-01-30,10,1 2024-01-31,10, 2024-02-01,-50,2 2024-02-05,20,");
    assertThat(returns(table, "--values percent --bar 1mo"))
        .isEqualTo("time,A,B 2024-01-01,0.21,0.01 2024-02-01,-0.4,0.02");
    assertThat(returns(table, "--values percent --bar 1w"))
        .isEqualTo("time,A,B 2024-01-29,-0.395,0.0302 2024-02-05,0.2,");
  }

  @Test
  void actionsMakeTrueReturnsOfRawPricesAndARunFileRepeatsThem() throws IOException {
    Path prices =
        file(
            "p.csv",
            "Date,OLD,B,NEW 2024-06-06,100,10, 2024-06-07,100,10, 2024-06-10,,9,50 2024-06-11,,,55"
                + " 2024-06-12,,,55");
    Path actions =
        file(
            "a.csv",
            """
            time,symbol,kind,value
            2024-06-08,OLD,rename,NEW 2024-06-10T13:30:00Z,NEW,split,2 2024-06-10,B,dividend,1
            2024-06-10,B,dividend,1 2024-06-11,B,delist,(30%)
            """);
    assertThat(returns(prices, "--actions", actions))
        .isEqualTo("time,NEW,B 2024-06-07,0,0 2024-06-10,0,0 2024-06-11,0.1,-0.3 2024-06-12,0,");
    assertThat(naive(prices, "--actions", actions).err()).doesNotContain("split");
    Invocation.succeeding(
        "backtest --config", folder.resolve("out/run.yaml"), "--out", folder.resolve("again"));
    assertThat(folder.resolve("again/metrics.csv"))
        .hasSameTextualContentAs(folder.resolve("out/metrics.csv"));
    assertThat(figure("final_wealth")).isCloseTo(0.9, within(1e-12));

    Path adjusted =
        file("adjusted.csv", "Date,NEW,B 2024-06-07,50,10 2024-06-10,50,9 2024-06-11,51,");
    assertThat(naive(adjusted, "--actions", actions).err())
        .contains("NEW at 2024-06-11: the prices already look adjusted");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Date,EURUSD,USDJPY 2024-01-01,1,100 2024-01-03,1.1,125",
        "Date,EUR/USD,JPY=X 2024-01-01,1,100 2024-01-03,1.1,125",
        "Date,EUR,JPY 2024-01-01,1,0.01 2024-01-03,1.1,0.008",
        "time,symbol,price 2024-01-01T10:00:00Z,EURUSD,1 2024-01-01T11:00:00Z,JPYUSD,0.01"
            + " 2024-01-03T10:00:00Z,EURUSD,1.1 2024-01-03T11:00:00Z,JPYUSD,0.008",
        "date,currency,rate 2024-01-01,EUR,1 2024-01-01,JPY,0.01 2024-01-03,EUR,1.1"
            + " 2024-01-03,JPY,0.008",
        "date,pair,rate 2024-01-01,EURUSD,1 2024-01-01,USDJPY,100 2024-01-03,EURUSD,1.1"
            + " 2024-01-03,USDJPY,125"
      })
  void returnsAreConvertedByRatesInAnyForm(String rates) throws IOException {
    Path reference = file("ref.csv", "instrument,currency U,USD E,EUR J,JPY");
    Object[] options = {"--reference", reference, "--currency USD --fx", file("fx.csv", rates)};
    Path prices = file("p.csv", "Date,U,E,J 2024-01-02,10,10,10 2024-01-03,11,11,11");
    Path earned = file("r.csv", "Date,U,E,J 2024-01-02,0,0,0 2024-01-03,0.1,0.1,0.1");
    assertThat(returns(prices, options[0], options[1], options[2], options[3]))
        .isEqualTo("time,U,E,J 2024-01-03,0.1,0.21,-0.12");
    assertThat(returns(earned, "--values returns", options[0], options[1], options[2], options[3]))
        .endsWith("0,0,0 2024-01-03,0.1,0.21,-0.12");
  }

  @Test
  void aSweepCountsItsRowsWithoutABarThatHasOnlyABadTick() throws IOException {
    StringBuilder ticks = new StringBuilder("time,symbol,price");
    for (int n = 10; n < 30; n++) {
      ticks.append(" 2024-01-02T10:%d:00Z,A,%d".formatted(n, n == 20 ? 12_000 : 100 + n));
    }
    Invocation sweep =
        Invocation.succeeding(
            "sweep",
            file("t.csv", ticks.toString()),
            "--bar 1m --strategy naive --training 0 --rebalance 1,2 --out",
            folder.resolve("out"));
    assertThat(sweep.err())
        .contains("A at 2024-01-02T10:20:00Z: a rise by a factor of 100.84 is beyond max-jump");
    assertThat(figure("periods")).isEqualTo(18);
    assertThat(figure("max_drawdown")).isZero();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--calendar XPAR          |                                    | there is no calendar"
            + " 'XPAR'",
        "--calendar XTKS          |                                    | A has a value at"
            + " 2009-06-01, but the calendar XTKS knows only 2010",
        "--currency USD           |                                    | give --reference",
        "--currency USD --reference | instrument,currency A,EUR        | no rate between EUR and"
            + " USD",
        "--reference              | instrument,calendar A,NYSX         | line 2: there is no"
            + " calendar",
        "--reference              | name,calendar A,XNYS               | needs a header with the"
            + " columns instrument",
        "--actions | time,symbol,kind,value 2009-06-02,A,split,2:1     | line 2: the value of a"
            + " split is the new shares",
        "--actions | time,symbol,kind,value 2009-06-02,A,merger,2      | line 2: the kind must be",
        "--actions | time,symbol,kind,value 2009-06-02,A,delist,-30    | line 2: the value of a"
            + " delist",
        "--actions | time,symbol,kind,value 2009-06-02,A,dividend,0,5  | line 2: there are more"
            + " cells",
        "--actions | time,symbol,kind,value 02/06/2009,A,split,2       | whether day or month comes"
            + " first",
        "--actions | time,symbol,kind,value 2009-06-02,A,split,2 2009-06-02,A,split,3 | line 3: A"
            + " has another split",
        "--actions | time,symbol,kind,value 2009-06-02,a,split,2       | has 'a', but the"
            + " instrument is 'A'",
        "--max-jump 0.5           |                                    | --max-jump cannot be '0.5'"
      })
  void aFaultIsRefusedWithItsPlace(String option, @Nullable String table, String message)
      throws IOException {
    List<Object> words =
        new ArrayList<>(
            List.of(
                "backtest",
                file("p.csv", "Date,A,B 2009-06-01,10,20 2009-06-02,11,21"),
                "--training 0",
                option));
    if (table != null) {
      words.add(file("table.csv", table));
    }
    Invocation run = Invocation.of(words.toArray());
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains(message);
  }
}
