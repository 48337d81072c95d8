package io.streamfolio.allocators;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.streamfolio.BadInputException;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;

class LimitsTest {
  private static final double ANY = Double.POSITIVE_INFINITY;

  private static double[] projected(Limits limits, double... weights) {
    double[] copy = weights.clone();
    limits.project(copy);
    return copy;
  }

  @Test
  void keepsTheBudgetOfFullyInvestedWeights() {
    assertArrayEquals(
        new double[] {0.7, 0.3, 0}, projected(new Limits(true, ANY, ANY), 0.9, 0.5, -0.4), 1e-15);
    assertArrayEquals(
        new double[] {0.8, 0.4, -0.2},
        projected(new Limits(false, ANY, 1.4), 0.9, 0.5, -0.4),
        1e-15);
    assertArrayEquals(
        new double[] {0.5, 0.25, 0.25}, projected(new Limits(true, 0.5, ANY), 1, 0, 0), 1e-15);
  }

  @Test
  void leavesCashOtherwise() {
    assertArrayEquals(new double[] {0.6, 0}, projected(new Limits(true, ANY, ANY), 0.6, -0.4));
    assertArrayEquals(new double[] {0.4, 0.3}, projected(new Limits(true, 0.4, ANY), 0.7, 0.3));
  }

  @Test
  void staysAccurateForHugeWeights() {
    assertArrayEquals(
        new double[] {0.5, 0, 0.5, 0, 0},
        projected(new Limits(true, 0.6, ANY), 1e18, -1e18, 1e18, -1e18, 1));
  }

  @Test
  void refusesLimitsThatLeaveCapitalUninvested() {
    new Limits(true, 1.0 / 49, 1).requireFeasible(49);
    assertEquals(
        "--max-weight 0.3 is too small to invest fully in 3 instruments; give at least 0.333334",
        assertThrows(BadInputException.class, () -> new Limits(false, 0.3, ANY).requireFeasible(3))
            .getMessage());
    assertTrue(
        assertThrows(BadInputException.class, () -> new Limits(false, 1, 0.5).requireFeasible(3))
            .getMessage()
            .startsWith("--max-gross 0.5"));
  }

  /** p is the projection of v if and only if (v − p)'(q − p) ≤ 0 for every allowed q. */
  @Test
  void findsTheNearestAllowedWeights() {
    Random random = new Random(1);
    for (int trial = 0; trial < 3000; trial++) {
      int d = 1 + random.nextInt(9);
      Limits limits =
          new Limits(
              random.nextBoolean(),
              random.nextBoolean() ? ANY : (1 + random.nextInt(10)) / 10.0,
              random.nextBoolean() ? ANY : (1 + random.nextInt(6)) / 2.0);
      boolean invested = random.nextBoolean();
      double[] v = draw(random, d, invested);
      double[] p = projected(limits, v);
      for (double weight : p) {
        assertTrue(Math.abs(weight) <= limits.maxWeight() && (weight >= 0 || !limits.longOnly()));
      }
      assertTrue(Arrays.stream(p).map(Math::abs).sum() <= limits.maxGross() + 1e-12);
      if (invested && limits.allowsFullInvestment(d)) {
        assertEquals(1, Arrays.stream(p).sum(), 1e-12);
      }
      assertArrayEquals(p, projected(limits, p));
      for (int other = 0; other < 20; other++) {
        double[] q = projected(limits, draw(random, d, invested));
        double angle = 0;
        for (int j = 0; j < d; j++) {
          angle += (v[j] - p[j]) * (q[j] - p[j]);
        }
        assertTrue(angle <= 1e-12, "trial " + trial);
      }
    }
  }

  private static double[] draw(Random random, int d, boolean invested) {
    double[] v = random.doubles(d, -1.5, 1.5).toArray();
    double shift = invested ? (1 - Arrays.stream(v).sum()) / d : 0;
    return Arrays.stream(v).map(value -> value + shift).toArray();
  }
}
