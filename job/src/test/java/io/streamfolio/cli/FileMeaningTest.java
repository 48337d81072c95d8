package io.streamfolio.cli;

import static io.streamfolio.SharedTable.records;
import static io.streamfolio.cli.Invocation.succeeding;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.streamfolio.input.cell.Cells;
import io.streamfolio.input.parquet.ParquetReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What a file's columns mean, and Parquet results, from the command line. */
class FileMeaningTest {
  private static final String SIMPLE = "--strategy naive --training 0 --rebalance 1";

  @TempDir Path dir;

  private double wealth(Path out) {
    return Double.parseDouble(records(out.resolve("metrics.csv")).get(0).get("final_wealth"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"backtest", "sweep"})
  void aDelistedInstrumentHasNoWeightFromItsLastRowOn(String command) throws IOException {
    Path file =
        Files.writeString(
            dir.resolve("crsp.csv"),
            """
            PERMNO,date,DLRET,RET
            1,20210129,,0.02
            1,20210226,,-0.03
            1,20210331,,0.04
            2,20210129,,0.02
            2,20210226,-0.5,-0.1
            """);
    succeeding(command, file, SIMPLE, "--out", dir);

    assertThat(records(dir.resolve("weights.csv")))
        .filteredOn(row -> row.get("instrument").equals("2"))
        .extracting(row -> row.get("weight"))
        .startsWith("0.5", "0.5", "0", "0");
    assertThat(wealth(dir)).isCloseTo(1.02 * (1 - (0.03 + 0.55) / 2) * 1.04, within(1e-12));
    assertThat(succeeding("inspect", file).out())
        .contains("'PERMNO': identifier", "'DLRET': delisting return", "'RET': total return");
  }

  @Test
  void aRunOfTheFirstReleaseIsRepeatedAsItWasAndSaysWhatItIgnores() throws IOException {
    Path file =
        Files.writeString(
            dir.resolve("f.csv"), "Date,Close,Dividend\n2024-01-15,100,0\n2024-01-16,98,2\n");
    Path run = dir.resolve("run.yaml");
    succeeding("backtest", file, SIMPLE, "--out", dir);
    succeeding("backtest --config", run, "--out", dir);
    assertThat(wealth(dir)).isEqualTo(1);

    Files.writeString(run, Files.readString(run).replace("meaning: inferred\n", ""));
    assertThat(succeeding("backtest --config", run, "--out", dir).err())
        .contains("without 'Dividend'", "--meaning inferred");
    assertThat(wealth(dir)).isEqualTo(0.98);
  }

  @Test
  void parquetResultsHoldWhatTheCsvFilesDo() throws IOException {
    Path file = Invocation.market(dir.resolve("market.csv"), 60, 3);
    String options =
        "--strategy eg:eta=0.1|1 --training 10 --rebalance 5 --walk-forward 10 --max-weight"
            + " none,0.5";
    succeeding("sweep", file, options, "--out", dir.resolve("csv"));
    succeeding("sweep", file, options, "--out", dir.resolve("parquet"), "--out-format parquet");

    assertThat(dir.resolve("parquet")).isDirectoryNotContaining("glob:**.csv");
    for (String table : List.of("metrics", "weights", "returns", "selection", "walk-forward")) {
      try (ParquetReader parquet =
          new ParquetReader(dir.resolve("parquet/" + table + ".parquet"))) {
        List<Map<String, String>> expected = records(dir.resolve("csv/" + table + ".csv"));
        assertThat(parquet.rows()).isPositive().isEqualTo(expected.size());
        List<String> names = parquet.header().get(0);
        assertThat(names).containsExactlyElementsOf(expected.get(0).keySet());
        for (Map<String, String> row : expected) {
          Cells cells = new Cells();
          assertThat(parquet.next(cells)).isTrue();
          for (int c = 0; c < names.size(); c++) {
            String text = row.get(names.get(c));
            assertThat(cells.isBinaryNumber(c) ? (Object) cells.number(c) : cells.text(c))
                .isEqualTo(cells.isBinaryNumber(c) ? (Object) Double.valueOf(text) : text);
          }
        }
      }
    }
  }
}
