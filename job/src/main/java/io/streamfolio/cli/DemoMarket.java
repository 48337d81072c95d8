package io.streamfolio.cli;

import java.io.IOException;
import java.io.Writer;
import java.math.BigDecimal;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Random;

/**
 * Ten years of daily prices of made-up funds. They share a market factor, whose volatility has calm
 * and stormy spells, and a factor for each sector; their own drifts wander slowly.
 */
final class DemoMarket {
  private static final List<String> SECTORS = List.of("ENERGY", "HEALTH", "RETAIL", "TECH");
  private static final int PER_SECTOR = 3;
  private static final int DAYS = 2520;

  private DemoMarket() {}

  static void write(Writer out) throws IOException {
    // The algorithms of java.util.Random are specified, so every machine gets the same market.
    Random random = new Random(2010);
    int count = SECTORS.size() * PER_SECTOR;
    double[] prices = new double[count];
    double[] drifts = new double[count];
    Arrays.fill(prices, 100);
    out.write("Date");
    for (int j = 0; j < count; j++) {
      out.write("," + SECTORS.get(j / PER_SECTOR) + (j % PER_SECTOR + 1));
    }
    boolean storm = false;
    LocalDate day = LocalDate.of(2015, 1, 2);
    for (int n = 0; n <= DAYS; n++) {
      out.write("\n" + day);
      storm ^= random.nextDouble() < (storm ? 0.02 : 0.004);
      double market = (storm ? 0.018 : 0.006) * random.nextGaussian();
      double sector = 0;
      for (int j = 0; j < count; j++) {
        out.write("," + BigDecimal.valueOf(Math.round(prices[j] * 1000), 3));
        sector = j % PER_SECTOR == 0 ? 0.005 * random.nextGaussian() : sector;
        drifts[j] = 0.997 * drifts[j] + 4e-5 * random.nextGaussian();
        double beta = 0.5 + 0.08 * j;
        double own = (0.004 + 0.003 * (j % PER_SECTOR)) * random.nextGaussian();
        prices[j] *= 1 + 4e-4 + drifts[j] + beta * market + sector + own;
      }
      day = day.plusDays(day.getDayOfWeek() == DayOfWeek.FRIDAY ? 3 : 1);
    }
    out.write("\n");
  }
}
