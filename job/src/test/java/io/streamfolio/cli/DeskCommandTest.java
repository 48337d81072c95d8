package io.streamfolio.cli;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.streamfolio.SharedData;
import io.streamfolio.SharedTable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hipparchus.stat.StatUtils;
import org.hipparchus.stat.regression.SimpleRegression;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Mandates, costs, own weights, benchmarks and orders, as a user asks for them. */
class DeskCommandTest {
  @TempDir Path folder;

  private Path file(String name, String lines) throws IOException {
    return Files.writeString(folder.resolve(name), lines.strip().replaceAll("\\s+", "\n") + "\n");
  }

  private Invocation attempt(Object... arguments) {
    return Invocation.of(
        Stream.concat(Stream.of(arguments), Stream.of("--out", folder.resolve("out"))).toArray());
  }

  private Invocation run(Object... arguments) {
    Invocation run = attempt(arguments);
    assertThat(run.status()).as(run.err()).isZero();
    return run;
  }

  private List<Map<String, String>> table(String name) {
    return SharedTable.records(folder.resolve("out").resolve(name));
  }

  private double[] column(String table, String name) {
    return table(table).stream().mapToDouble(row -> Double.parseDouble(row.get(name))).toArray();
  }

  private double figure(String name) {
    return column("metrics.csv", name)[0];
  }

  private List<String> decisionTimes() {
    return table("weights.csv").stream().map(row -> row.get("time")).distinct().toList();
  }

  private Path market() throws IOException {
    return Invocation.market(folder.resolve("prices.csv"), 120, 4);
  }

  @Test
  void theTwelveProblemsHaveThePeersOptima() throws IOException {
    String peers = "expected/peers/constraints/";
    Path prices = SharedData.path("data/paper/stoxx43-prices.csv");
    List<Map<String, String>> instruments = SharedTable.records(peers + "instruments.csv");
    Path book =
        file(
            "book.csv",
            "instrument,weight "
                + instruments.stream()
                    .map(row -> row.get("instrument") + "," + row.get("previous"))
                    .collect(joining(" ")));
    List<Map<String, String>> cases = SharedTable.records(peers + "cases.csv");
    assertThat(cases).hasSize(12);
    for (Map<String, String> each : cases) {
      String bounds = each.get("bounds").equals("long") ? "0,1" : "-0.05,0.1";
      Path reference =
          each.get("bounds").equals("file")
              ? SharedData.path(peers + "instruments.csv")
              : file(
                  "reference.csv",
                  "instrument,sector,venue,lower,upper "
                      + instruments.stream()
                          .map(
                              row ->
                                  String.join(
                                      ",",
                                      row.get("instrument"),
                                      row.get("sector"),
                                      row.get("venue"),
                                      bounds))
                          .collect(joining(" ")));
      List<Object> command =
          new ArrayList<>(
              List.of(
                  "backtest",
                  prices,
                  "--reference",
                  reference,
                  "--holdings",
                  book,
                  "--training " + (Files.readAllLines(prices).size() - 2),
                  "--strategy mean-variance:risk-aversion=%s,window=500,mean=%s,penalty=%s"
                      .formatted(
                          each.get("gamma"),
                          each.get("uses_mean").equals("True"),
                          each.get("kappa"))));
      command.addAll(
          each.get("groups").equals("True")
              ? List.of("--group-limits", SharedData.path(peers + "groups.csv"))
              : List.of());
      command.addAll(
          each.get("max_turnover").isEmpty()
              ? List.of()
              : List.of("--max-turnover", each.get("max_turnover")));
      run(command.toArray());
      assertThat(column("weights.csv", "weight"))
          .as(each.get("case"))
          .containsExactly(
              SharedTable.records(peers + "weights.csv").stream()
                  .mapToDouble(row -> Double.parseDouble(row.get(each.get("case"))))
                  .toArray(),
              within(1e-6));
    }
  }

  @ParameterizedTest
  @CsvSource({
    "1e10,0,none,1.080399961433",
    "1e8,1,none,1.078912519665",
    "1e10,1,none,1.065545159518",
    "1e11,1,none,1.033572134637",
    "1e10,1,0.05,1.061449057212"
  })
  void costsGiveTheReferencesWealth(
      String capital, String impact, String participation, double wealth) throws IOException {
    run(
        "backtest",
        SharedData.path("data/exports/yahoo"),
        "--strategy naive --training 60 --rebalance 5 --reference",
        file("costs.csv", "instrument,cost-bps BARC.L,2 HSBA.L,1 NWG.L,3"),
        "--capital",
        capital,
        "--impact",
        impact,
        "--max-participation",
        participation);
    assertThat(figure("final_wealth")).isCloseTo(wealth, within(1e-9));
  }

  @Test
  void fixedWeightsFollowTheCalendar() {
    run(
        "backtest",
        SharedData.path("field/17-month-end-rebalance.csv"),
        "--strategy fixed --weights STOCK=0.6,BOND=0.4 --rebalance monthly");
    assertThat(decisionTimes()).containsExactly("2023-01-26", "2023-01-31", "2023-02-28");
    assertThat(figure("final_wealth")).isCloseTo(1.001669, within(5e-7));
  }

  @ParameterizedTest
  @CsvSource({
    "m-var --training 30 --rebalance 7,--cost-bps 10,prices",
    "olmar --training 0 --rebalance monthly,--delay 2,prices",
    "eg --training 0 --rebalance 9,--band 0.01,returns",
    "eg --training 5 --rebalance 9,--cost-bps 3,undated"
  })
  void aRunsWeightsRepeatItsReturns(String strategy, String trading, String kind)
      throws IOException {
    Path data = market();
    if (!kind.equals("prices")) {
      String returns = Invocation.succeeding("inspect --csv", data).out();
      data =
          Files.writeString(
              folder.resolve("returns.csv"),
              kind.equals("undated") ? returns.replaceAll("(?m)^[^,]*,", "") : returns);
    }
    run("backtest", data, "--strategy", strategy, trading);
    double[] returns = column("returns.csv", "return");
    List<String> times = decisionTimes();
    run(
        "backtest",
        data,
        "--strategy fixed --weights",
        Files.move(folder.resolve("out/weights.csv"), folder.resolve("own.csv")),
        trading);
    assertThat(column("returns.csv", "return")).containsExactly(returns);
    assertThat(decisionTimes()).isEqualTo(times);
  }

  @Test
  void aDatedTargetIsTradedOnTheFirstRowAtOrAfterIt() throws IOException {
    Path prices =
        file(
            "p.csv",
            "Date,A,B 2024-01-04,10,10 2024-01-05,11,10 2024-01-08,12,10 2024-01-09,6,11"
                + " 2024-01-10,6,22");
    Path weights =
        file("w.csv", "Date,B,A 2024-01-06,,1 2024-01-08T15:00:00Z,50%,50% 2024-02-01,1,0");
    for (String command : List.of("backtest", "sweep --cost-bps 0 --strategy fixed")) {
      assertThat(run(command, prices, "--weights", weights).err())
          .contains("1 target after the last row");
      assertThat(decisionTimes()).containsExactly("2024-01-08", "2024-01-09");
      assertThat(column("returns.csv", "return"))
          .containsExactly(new double[] {-0.5, 0.5}, within(1e-15));
    }
  }

  @Test
  void aBenchmarkIsNotTradedAndGivesItsFiguresByNameOrFile() throws IOException {
    Path prices = market();
    String options = "--strategy naive --training 20 --rebalance 5 --cash-rate 0.0365";
    run("backtest", prices, options, "--instruments S1");
    double[] benchmark = column("returns.csv", "return");
    run("backtest", prices, options, "--instruments S0,S2,S3");
    double[] own = column("returns.csv", "return");
    SimpleRegression line = new SimpleRegression();
    IntStream.range(0, own.length).forEach(n -> line.addData(benchmark[n] - 1e-4, own[n] - 1e-4));
    double[] active =
        IntStream.range(0, own.length).mapToDouble(n -> own[n] - benchmark[n]).toArray();
    Path index =
        Files.writeString(
            folder.resolve("index.csv"),
            Files.readString(prices).replaceAll("(?m)^([^,]*),[^,]*(,[^,]*),.*$", "$1$2"));
    for (Object[] how :
        new Object[][] {
          {"backtest --benchmark", "S1"},
          {"sweep --benchmark", "S1"},
          {"backtest --instruments S0,S2,S3 --benchmark", index}
        }) {
      run(how[0], how[1], prices, options);
      assertThat(column("returns.csv", "return")).containsExactly(own);
      assertThat(figure("beta")).isCloseTo(line.getSlope(), within(1e-12));
      assertThat(figure("alpha")).isCloseTo(365 * line.getIntercept(), within(1e-12));
      assertThat(figure("tracking_error"))
          .isCloseTo(Math.sqrt(365 * StatUtils.variance(active)), within(1e-12));
      assertThat(figure("information_ratio"))
          .isCloseTo(365 * StatUtils.mean(active) / figure("tracking_error"), within(1e-10));
    }
  }

  @Test
  void cashEarnsAColumnOrAFileOfRates() throws IOException {
    Path returns =
        file(
            "r.csv", "Date,AAA,BBB,RF 202101,2.0,2.0,0.3 202102,-3.0,5.0,0.31 202103,4.0,-4.0,0.5");
    run("backtest", returns, "--values percent --weights AAA=0.5 --rebalance 1 --cash-rate RF");
    assertThat(column("returns.csv", "return"))
        .containsExactly(new double[] {0.0115, -0.01345, 0.0225}, within(1e-15));
    double[] excess = {0.0085, -0.01655, 0.0175};
    assertThat(figure("sharpe"))
        .isCloseTo(
            StatUtils.mean(excess) * Math.sqrt(12 / StatUtils.variance(excess)), within(1e-12));

    Path prices = file("p.csv", "Date,A 2024-01-04,10 2024-01-05,10 2024-01-08,10 2024-01-09,10");
    for (String rates :
        List.of(
            "DATE,DTB3 2024-01-04,5.04 2024-01-05,. 2024-01-08,2.52",
            "date,rate 2023-12-01,0.0504 2024-01-07,0.0252",
            "date,rate 2023-12-01,5.04% 2024-01-07,2.52%")) {
      run(
          "backtest",
          prices,
          "--weights A=0 --periods-per-year 252 --cash-rate",
          file("rates.csv", rates));
      assertThat(column("returns.csv", "return"))
          .as(rates)
          .containsExactly(new double[] {2e-4, 2e-4, 1e-4}, within(1e-15));
    }
    Files.move(folder.resolve("out/run.yaml"), folder.resolve("run.yaml"));
    run("backtest --config", folder.resolve("run.yaml"));
    assertThat(figure("final_wealth")).isCloseTo(1.0005, within(1e-7));
  }

  @Test
  void aBookOfSharesIsValuedAtTheFirstDecision() throws IOException {
    Path prices = file("p.csv", "Date,A,B 2024-01-04,5,10 2024-01-05,10,20 2024-01-08,10,20");
    run(
        "backtest",
        prices,
        "--strategy naive --training 1 --cost-bps 100 --holdings",
        file("h.csv", "Symbol,Shares A,40 B,10 A,20 cash,200"));
    assertThat(figure("final_wealth")).isCloseTo(1 - 0.01 * (0.1 + 0.3), within(1e-15));
  }

  @Test
  void groupLimitsRepeatAndCanBeSwept() throws IOException {
    Path reference = file("ref.csv", "instrument,Sector S0,tech S1,tech S2,oil S3,bank");
    run(
        "sweep",
        market(),
        "--strategy naive --training 119 --reference",
        reference,
        "--group-limit sector:tech=0..0.2|0..0.3 --group-limit sector:oil=..0.1");
    assertThat(column("weights.csv", "weight"))
        .containsExactly(new double[] {0.1, 0.1, 0.1, 0.7, 0.15, 0.15, 0.1, 0.6}, within(1e-12));
    assertThat(column("metrics.csv", "breaches")).containsOnly(0);
  }

  @Test
  void ordersAreWholeLotsAtUnadjustedPricesAndNameAStaleOne() throws IOException {
    Path prices =
        file(
            "p.csv",
            "Date,Ticker,Close,AdjClose 2024-01-04,A,50,25 2024-01-04,B,30,15 2024-01-04,C,7,7"
                + " 2024-01-05,A,50,25 2024-01-05,B,30,15");
    Invocation run =
        run(
            "orders",
            prices,
            "--strategy fixed --weights A=0.5,B=0.5 --cash 300 --cost-bps 100 --holdings",
            file("h.csv", "instrument,quantity C,100"),
            "--reference",
            file("ref.csv", "instrument,lot B,5"));
    assertThat(Files.readAllLines(folder.resolve("out/orders.csv")).get(0))
        .isEqualTo("instrument,price,held,order,target_weight,weight_after,cost");
    assertThat(column("orders.csv", "price")).containsExactly(50, 30, 7);
    assertThat(column("orders.csv", "order")).containsExactly(10, 15, -100);
    assertThat(column("orders.csv", "cost"))
        .containsExactly(new double[] {5, 4.5, 7}, within(1e-12));
    assertThat(run.out()).contains("cash after 33.50", "no other whole lots come nearer");
    assertThat(run.err()).contains("the price of C is stale");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"o-var", "olmar --max-weight 0.4", "r-ewrls:window=20 --target-volatility 0.1"})
  void ordersAimAtTheBacktestsLastTarget(String strategy) throws IOException {
    String options = "--training 40 --rebalance 20 --strategy " + strategy;
    run("backtest", market(), options);
    double[] weights = column("weights.csv", "weight");
    run("orders", market(), options, "--cash 1e6");
    assertThat(column("orders.csv", "target_weight"))
        .containsExactly(Arrays.copyOfRange(weights, weights.length - 4, weights.length));
    assertThat(column("orders.csv", "weight_after"))
        .containsExactly(column("orders.csv", "target_weight"), within(3e-4));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          backtest --strategy fixed | | fixed needs weights
          backtest --weights S0=60,S1=40 | | write fractions
          backtest --weights S0=0.6,X=0.4 | | 'X' is none of the traded instruments
          backtest --strategy naive --weights S0=1 | | only fixed takes --weights
          backtest --weights | strategy,time,instrument,weight a,2020-01-02,S0,1 b,2020-01-02,S0,1 | has the weights of a, b
          backtest --weights | date,S0 2031-01-01,1 | after the last row
          backtest --training 5 --capital 1e6 --impact 1 | | there are none for S0
          backtest --training 5 --group-limit sector:tech=0..1 | | no instrument is in the group sector:tech
          backtest --training 5 --long-only --reference | instrument,lower S0,0.6 S1,0.5 | the lower bound 0.6 of S0 together with the lower bound 0.5 of S1 together with --long-only
          backtest --training 5 --reference | instrument,upper S0,much | line 2: 'upper' cannot be 'much'
          backtest --training 5 --benchmark SPY | | --benchmark SPY is none of the instruments
          backtest --training 5 --benchmark | date,X 2010-01-01,1.5 2010-01-02,1.6 | no return on any scored row
          backtest --training 5 --cash-rate RF | | --cash-rate RF is no number, file or column
          orders --strategy naive --holdings | instrument,quantity GONE,5 | the holding 'GONE'
          orders --strategy naive | | nothing to invest
          """)
  void refusalsNameThePlaceAndTheRemedy(String command, String side, String message)
      throws IOException {
    Invocation run =
        side == null
            ? attempt(command, market())
            : attempt(command, file("side.csv", side), market());
    assertThat(run.status()).as(run.err()).isEqualTo(2);
    assertThat(run.err()).contains(message);
  }
}
