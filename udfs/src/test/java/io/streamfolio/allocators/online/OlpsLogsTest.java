package io.streamfolio.allocators.online;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertEquals;

import io.streamfolio.RandomReturns;
import io.streamfolio.SharedData;
import io.streamfolio.SharedTable;
import io.streamfolio.Simulation;
import io.streamfolio.numerics.Simplex;
import java.io.IOException;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.hipparchus.linear.Array2DRowRealMatrix;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.QRDecomposition;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The results of the OLPS toolbox (Li, Sahoo and Hoi). */
class OlpsLogsTest {
  /** Half a unit of the sixth decimal. */
  private static final double PRINTED = 5.0001e-7;

  private static final int DAILY = 1;
  private static final int WEALTH = 2;

  private static double[][] relatives(String name) throws IOException {
    return Files.readAllLines(SharedData.path("data/olps/" + name + ".csv")).stream()
        .skip(1)
        .map(line -> Arrays.stream(line.split(",", -1)).mapToDouble(Double::parseDouble).toArray())
        .toArray(double[][]::new);
  }

  private static double[] logged(String name, int column) throws IOException {
    return Files.readAllLines(SharedData.path("data/olps/djia-logs/" + name + ".txt")).stream()
        .filter(line -> line.matches("\\d+\t.*"))
        .mapToDouble(line -> Double.parseDouble(line.split("\t", -1)[column]))
        .toArray();
  }

  private static Simulation run(String strategy, String data) throws IOException {
    return Simulation.of(strategy, "values=relatives", relatives(data));
  }

  private static void assertFollows(String log, Simulation run, double tolerance)
      throws IOException {
    double[] expected = logged(log, WEALTH);
    assertThat(run.returns()).hasSize(507).hasSameSizeAs(expected);
    double wealth = 1;
    for (int n = 0; n < expected.length; n++) {
      wealth *= 1 + run.returns().get(n);
      assertEquals(expected[n], wealth, tolerance, "day " + (n + 1));
    }
  }

  @ParameterizedTest
  @CsvSource({
    "naive, ucrp",
    "buy-and-hold, ubah",
    "best-stock, best",
    "eg, eg",
    "ons, ons",
    "pamr, pamr",
    "pamr:variant=1, pamr_1",
    "pamr:variant=2, pamr_2",
    "olmar, olmar1",
    "olmar:average=exponential, olmar2",
    "cwmr, cwmr_var",
    "anticor, anticor"
  })
  void matchesEveryDayToSixDecimals(String strategy, String log) throws IOException {
    assertFollows(log, run(strategy, "djia"), PRINTED);
  }

  /** The optimum is flat, so the toolbox's solver stopped at other weights with the same wealth. */
  @ParameterizedTest
  @ValueSource(strings = {"djia", "msci"})
  void rmrMatchesTheToolboxEveryDay(String data) throws IOException {
    List<Map<String, String>> expected =
        SharedTable.records("expected/peers/online/octave-rmr-" + data + ".csv");
    Simulation run = run("rmr", data);
    assertThat(run.returns()).hasSameSizeAs(expected);
    double wealth = 1;
    for (int n = 0; n < expected.size(); n++) {
      wealth *= 1 + run.returns().get(n);
      assertEquals(
          Double.parseDouble(expected.get(n).get("wealth")), wealth, 1e-6, "day " + (n + 1));
    }
  }

  @ParameterizedTest
  @CsvSource({"djia, 0.81", "msci, 0.926", "nyse-o, 27.09"})
  void universalEndsWhereTheToolboxDoes(String data, double wealth) throws IOException {
    assertEquals(wealth, run("universal", data).wealth(), 0.01 * wealth);
  }

  @Test
  void bcrpBeatsTheWeightsBehindTheLog() throws IOException {
    Simulation run = run("bcrp", "djia");
    assertFollows("bcrp", run, 1e-4);
    assertEquals(logged("bcrp", WEALTH)[506], run.wealth(), PRINTED);

    double[][] held = RandomReturns.columns(relatives("djia"), 2, 3, 7);
    double[] daily = logged("bcrp", DAILY);
    double[] theirs =
        new QRDecomposition(new Array2DRowRealMatrix(held))
            .getSolver()
            .solve(new ArrayRealVector(daily))
            .toArray();
    Simplex.normalise(theirs);
    double wealth = 1;
    for (int n = 0; n < held.length; n++) {
      assertEquals(daily[n], Simplex.dot(theirs, held[n]), 2 * PRINTED);
      wealth *= Simplex.dot(theirs, held[n]);
    }
    assertThat(wealth).isLessThan(run.wealth());
  }

  @ParameterizedTest
  @CsvSource({
    "naive, 27.07524634",
    "buy-and-hold, 14.49730828",
    "eg, 27.0948896",
    "pamr, 5.138427764e15",
    "olmar, 7.214918192e16"
  })
  void endsWithThePublishedWealthOnNyse(String strategy, double wealth) throws IOException {
    assertEquals(wealth, run(strategy, "nyse-o").wealth(), wealth * 5e-10);
  }
}
