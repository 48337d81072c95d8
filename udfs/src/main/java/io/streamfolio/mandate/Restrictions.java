package io.streamfolio.mandate;

import io.streamfolio.numerics.program.SumLimit;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * All the limits of a portfolio. An absent one is infinite, and the arrays are never changed.
 *
 * @param lower each instrument's own bound, beside those of {@code weights}
 */
@SuppressWarnings("ArrayRecordComponent")
public record Restrictions(
    List<String> instruments,
    WeightLimits weights,
    double[] lower,
    double[] upper,
    List<Group> groups,
    double maxTurnover,
    double maxHoldings,
    double minTrade) {
  /** What a limit may be missed by, and still count as kept. */
  public static final double TOLERANCE = 1e-9;

  /** A limit, and a sum with a 1 for each member of its group. */
  public record Group(GroupLimit limit, SumLimit sum) {
    public static Group of(GroupLimit limit, int[] members, int instruments) {
      double[] ones = new double[instruments];
      Arrays.stream(members).forEach(member -> ones[member] = 1);
      return new Group(limit, SumLimit.linear(ones, limit.lower(), limit.upper()));
    }
  }

  /** No limits but these, on so many instruments. */
  static Restrictions of(WeightLimits weights, int instruments) {
    double none = Double.POSITIVE_INFINITY;
    return new Restrictions(
        IntStream.range(0, instruments).mapToObj(Integer::toString).toList(),
        weights,
        DoubleStream.generate(() -> -none).limit(instruments).toArray(),
        DoubleStream.generate(() -> none).limit(instruments).toArray(),
        List.of(),
        none,
        none,
        0);
  }

  public double least(int instrument) {
    return Math.max(lower[instrument], weights.longOnly() ? 0 : -weights.maxWeight());
  }

  public double most(int instrument) {
    return Math.min(upper[instrument], weights.maxWeight());
  }

  /**
   * By how much a book misses each limit on positions that it does not keep, by the limit's name.
   */
  public Map<String, Double> breaches(double[] book) {
    Map<String, Double> breaches = new TreeMap<>();
    double gross = 0;
    int positions = 0;
    for (int j = 0; j < book.length; j++) {
      if (book[j] < least(j) - TOLERANCE) {
        String name =
            least(j) == lower[j] ? "lower:" : weights.longOnly() ? "long-only:" : "max-weight:";
        breaches.put(name + instruments.get(j), least(j) - book[j]);
      } else if (book[j] > most(j) + TOLERANCE) {
        breaches.put(
            (most(j) == upper[j] ? "upper:" : "max-weight:") + instruments.get(j),
            book[j] - most(j));
      }
      gross += Math.abs(book[j]);
      positions += book[j] == 0 ? 0 : 1;
    }
    groups.forEach(group -> note(breaches, group.limit.name(), group.sum.excessAt(book)));
    note(breaches, "max-gross", gross - weights.maxGross());
    note(breaches, "max-holdings", positions - maxHoldings);
    return breaches;
  }

  /**
   * The same for a trade to a target, with the limits on trading.
   *
   * @param first whether it is a first purchase from cash
   */
  public Map<String, Double> breaches(double[] held, double[] target, boolean first) {
    Map<String, Double> breaches = breaches(target);
    breaches.putAll(breachesOfTrade(held, target, first));
    return breaches;
  }

  /** Those of the limits on trading alone. */
  public Map<String, Double> breachesOfTrade(double[] held, double[] target, boolean first) {
    Map<String, Double> breaches = new TreeMap<>();
    note(
        breaches,
        "max-turnover",
        first ? 0 : SumLimit.distance(held, maxTurnover).excessAt(target));
    for (int j = 0; j < held.length; j++) {
      if (isSmall(held[j], target[j]) && target[j] != 0) {
        note(breaches, "min-trade:" + instruments.get(j), minTrade - Math.abs(target[j] - held[j]));
      }
    }
    return breaches;
  }

  boolean isSmall(double held, double target) {
    return target != held && Math.abs(target - held) < minTrade * (1 - 1e-12);
  }

  private static void note(Map<String, Double> breaches, String name, double excess) {
    if (excess > TOLERANCE) {
      breaches.merge(name, excess, Math::max);
    }
  }
}
