package io.streamfolio.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Bad input ends with status 2 and a message, before any result is touched. */
class RefusalTest {
  @TempDir Path dir;
  private Path out;

  @BeforeEach
  void leaveAnEarlierResult() throws IOException {
    out = Files.createDirectory(dir.resolve("out"));
    Files.writeString(out.resolve("metrics.csv"), "earlier");
  }

  private void assertRefused(String phrases, Invocation run) throws IOException {
    assertThat(run.status()).as(run.err()).isEqualTo(2);
    assertThat(run.err()).contains(phrases.split(" & ", -1)).doesNotContain("\tat ", "Exception");
    assertThat(run.out()).isEmpty();
    assertThat(Invocation.contents(out)).isEqualTo(Map.of("metrics.csv", "earlier"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "backtest; --training 504; 30 rows & 504 & --training",
        "backtest; --strategy ovar; 'ovar' & o-var",
        "backtest; --strategy o-var:lamda=0.5; no parameter 'lamda' & lambda",
        "backtest; --strategy r-ewrls:lambda=2; lambda cannot be '2' & at most 1",
        "backtest; --strategy r-ewrls:rank=1..3; only a sweep",
        "backtest; --rebalance 0; --rebalance cannot be '0' & from 1",
        "backtest; --cost-bps -1; --cost-bps cannot be '-1'",
        "backtest; --accounting daily; drift or constant",
        "backtest; --training 10 --rebalance 1 --strategy var; lookback",
        "backtest; --training 10 --max-weight 0.2; --max-weight 0.2 & at least 0.333334",
        "backtest; --training 10 --parallelism 0; --parallelism cannot be '0'",
        "backtest; --trainnig 10; --trainnig & --training",
        "backtest; --jar none.jar; none.jar & check the path",
        "backtest; --config none.yaml; none.yaml & check the path",
        "sweep; --training 10; needs a grid",
        "sweep; --strategy eg --top -1; --top cannot be '-1'",
        "sweep; --strategy eg --rebalance 5,x; --rebalance cannot be 'x'",
        "sweep; --strategy eg:eta=0..1/1000 --cost-bps 0..9999; 10,000,000 & at most 2,000,000",
        "sweep; --strategy r-ewrls:lambda=0.5..1/1000,rank=1..1000 --training 10 --delay 9999"
            + " --rebalance 1,2; MB of memory & -Xmx",
        "sweep; --strategy var:max-weight=0.9|0.1 --training 10; max-weight=0.1",
        "sweep; --strategy bcrp --training 10 --walk-forward 10; shown the future"
      },
      quoteCharacter = '"')
  void aBadOption(String command, String options, String phrases) throws IOException {
    Path file = Invocation.market(dir.resolve("m.csv"), 30, 3);
    assertRefused(phrases, Invocation.of(command, file, options, "--out", out));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "2024-01-03,abc,2; line 3 & abc",
        "2024-01-03,1,2,3; line 3",
        "2024-01-03,1; line 3",
        "2024-01-03,1,0; line 3 & BBB & --bad-values",
        "2024-01-03,1,-2; line 3 & BBB & --bad-values"
      })
  void aBadLine(String line, String phrases) throws IOException {
    Path file =
        Files.writeString(
            dir.resolve("p.csv"), "Date,AAA,BBB\n2024-01-02,1,2\n" + line + "\n2024-01-04,1,2\n");
    assertRefused(
        "p.csv & " + phrases,
        Invocation.of(
            "backtest", file, "--values prices --training 0 --strategy naive --out", out));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "trainin: 5; line 2 & 'trainin' & training",
        "rebalance: 6; line 2 & twice",
        "format: 2; newer release",
        "strategy: {a: b}; line 2 & single value",
        "strategy: [a; not valid YAML"
      })
  void aBadConfiguration(String line, String phrases) throws IOException {
    Path config = Files.writeString(dir.resolve("c.yaml"), "rebalance: 5\n" + line + "\n");
    assertRefused("c.yaml & " + phrases, Invocation.of("backtest --config", config, "--out", out));
  }

  @Test
  void aMissingFile() throws IOException {
    assertRefused("none.csv", Invocation.of("backtest", dir.resolve("none.csv"), "--out", out));
    assertRefused("no FILE", Invocation.of("backtest --out", out));
  }

  @Test
  void resultsThatWouldReplaceTheInput() throws IOException {
    Path file = Invocation.market(dir.resolve("returns.csv"), 30, 3);
    assertRefused(
        "would replace the input & --out",
        Invocation.of("backtest", file, "--training 10 --out", dir));
    assertRefused(
        "it is a file & --out", Invocation.of("backtest", file, "--training 10 --out", file));
    assertThat(file).content().startsWith("Date,S0");
  }
}
