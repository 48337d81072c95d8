package io.streamfolio.benchmarks;

import io.streamfolio.input.MarketData;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;

/** The rows that benchmarks run on. */
final class Returns {
  private static final int ROWS = 2500;
  private static final int FACTORS = 10;

  private Returns() {}

  /** A file of simple returns, {@code factors-D} or {@code noise-D} for D made-up instruments. */
  static double[][] of(String market) {
    if (market.matches("(factors|noise)-\\d+")) {
      int instruments = Integer.parseInt(market.substring(market.indexOf('-') + 1));
      return generate(instruments, market.startsWith("factors") ? FACTORS : 0);
    }
    List<double[]> rows = new ArrayList<>();
    try (MarketData file = MarketData.read(List.of(market), Map.of("values", "returns"))) {
      file.forEachBar((time, values) -> rows.add(values));
    }
    return rows.toArray(double[][]::new);
  }

  /** Factor k moves 1/k as much as the first, and each instrument by 1.5% a day of its own. */
  private static double[][] generate(int instruments, int factors) {
    Random random = new Random(1);
    double[][] rows = new double[ROWS][instruments];
    for (double[] row : rows) {
      Arrays.setAll(row, j -> 0.015 * random.nextGaussian());
    }
    for (int k = 1; k <= factors; k++) {
      double[] loadings = random.doubles(instruments, k == 1 ? 0.5 : -1.5, 1.5).toArray();
      for (double[] row : rows) {
        double move = 0.012 / k * random.nextGaussian();
        Arrays.setAll(row, j -> row[j] + move * loadings[j]);
      }
    }
    return rows;
  }
}
