package io.streamfolio.mandate;

import io.streamfolio.numerics.program.QuadraticProgram;
import io.streamfolio.numerics.program.SumLimit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The convex set of targets at one decision. Some of its limits cannot give way: what can be traded
 * at all, and the turnover.
 */
final class Region {
  /** Rounding in a sum of weights. */
  private static final double ROUNDING = 1e-13;

  // What a unit of each shortfall counts for, where not all can be avoided. A limit's counts for 1.
  private static final double UNINVESTED = 0.25;
  private static final double BORROWED = 4;

  /** Too little to buy any shortfall with, and enough to share one out evenly. */
  private static final double EVENNESS = 1e-3;

  private final double[] held;
  private final double[] costs;
  private final double[] lower;
  private final double[] upper;

  // What can be traded to.
  private final double[] floor;
  private final double[] ceiling;

  /** The budget comes first. */
  private final List<SumLimit> sums;

  private SumLimit turnover;

  /**
   * The others are neither held nor members. Leaving them out of the solver keeps them from
   * changing a bit.
   */
  private int[] present;

  /** Starts fully invested, with any turnover. */
  Region(Restrictions limits, double[] held, double[] costs) {
    this.held = held;
    this.costs = costs;
    int n = held.length;
    present = IntStream.range(0, n).toArray();
    lower = IntStream.range(0, n).mapToDouble(limits::least).toArray();
    upper = IntStream.range(0, n).mapToDouble(limits::most).toArray();
    floor = filled(n, Double.NEGATIVE_INFINITY);
    ceiling = filled(n, Double.POSITIVE_INFINITY);
    sums = new ArrayList<>(List.of(SumLimit.linear(filled(n, 1), 1, 1)));
    limits.groups().forEach(group -> sums.add(group.sum()));
    limitGross(limits.weights().maxGross());
    turnover = SumLimit.distance(held, Double.POSITIVE_INFINITY);
  }

  Region(Region other) {
    held = other.held;
    costs = other.costs;
    lower = other.lower.clone();
    upper = other.upper.clone();
    floor = other.floor.clone();
    ceiling = other.ceiling.clone();
    sums = new ArrayList<>(other.sums);
    turnover = other.turnover;
    present = other.present;
  }

  private static double[] filled(int n, double value) {
    double[] values = new double[n];
    Arrays.fill(values, value);
    return values;
  }

  double[] held() {
    return held;
  }

  /** The least that an instrument can have: its bound, or as close to it as it can be traded. */
  double least(int j) {
    return Math.max(floor[j], Math.min(lower[j], ceiling[j]));
  }

  double most(int j) {
    return Math.min(ceiling[j], Math.max(upper[j], floor[j]));
  }

  void budget(double low, double high) {
    sums.set(0, SumLimit.linear(sums.get(0).coefficients(), low, high));
  }

  /** Lets the sum fall short, with the remainder in cash. */
  void allowCash() {
    budget(Double.NEGATIVE_INFINITY, sums.get(0).high());
  }

  /** Replaces what an instrument can be traded to. */
  void confine(int j, double low, double high) {
    floor[j] = low;
    ceiling[j] = high;
  }

  /** Comes after all that is confined, since a forced sale counts towards it. */
  void limitTurnover(double most) {
    double forced = 0;
    for (int j = 0; j < held.length; j++) {
      forced += Math.max(0, Math.max(floor[j] - held[j], held[j] - ceiling[j]));
    }
    turnover = SumLimit.distance(held, Math.max(most, forced));
  }

  void limit(SumLimit sum) {
    sums.add(sum);
  }

  void limit(WeightLimits own) {
    for (int j = 0; j < held.length; j++) {
      bound(j, own.longOnly() ? 0 : -own.maxWeight(), own.maxWeight());
    }
    limitGross(own.maxGross());
  }

  /** Narrows an instrument's bounds, as far as the present ones allow. */
  void bound(int j, double low, double high) {
    lower[j] = Math.min(Math.max(lower[j], low), upper[j]);
    upper[j] = Math.max(Math.min(upper[j], high), lower[j]);
  }

  private void limitGross(double most) {
    if (Double.isFinite(most)) {
      sums.add(SumLimit.distance(new double[held.length], most));
    }
  }

  private List<SumLimit> allSums() {
    return Double.isFinite(turnover.high())
        ? Stream.concat(sums.stream(), Stream.of(turnover)).toList()
        : sums;
  }

  boolean contains(double[] weights) {
    return IntStream.range(0, held.length)
            .allMatch(j -> weights[j] >= least(j) && weights[j] <= most(j))
        && allSums().stream().allMatch(sum -> sum.excessAt(weights) <= ROUNDING);
  }

  /** The best target; null if the region is empty. */
  double @Nullable [] minimise(Objective objective) {
    int n = held.length;
    double[] start = new double[n];
    if (objective.risk() == null) {
      Arrays.setAll(start, j -> 0 - objective.linear()[j]);
      if (contains(start)) {
        return start;
      }
    }
    double[] penalties = new double[n];
    Arrays.setAll(penalties, j -> objective.penalty() + objective.costShare() * costs[j]);
    boolean sticky =
        objective.penalty() > 0 || objective.costShare() > 0 || turnover.excessAt(start) > 0;
    Objective own = objective.among(present);
    boolean fromHeld = sticky || (objective.risk() != null && Double.isFinite(turnover.high()));
    QuadraticProgram.Solution solution =
        new QuadraticProgram(
                own.risk(),
                own.ridge(),
                own.linear(),
                ofPresent(penalties),
                ofPresent(held),
                Arrays.stream(present).mapToDouble(this::least).toArray(),
                Arrays.stream(present).mapToDouble(this::most).toArray(),
                allSums().stream()
                    .map(
                        sum ->
                            new SumLimit(
                                ofPresent(sum.coefficients()),
                                ofPresent(sum.centres()),
                                sum.low(),
                                sum.high()))
                    .toList())
            .solve(ofPresent(fromHeld ? held : start));
    return solution == null ? null : tidy(Objective.spread(solution.point(), present, n));
  }

  private double[] ofPresent(double[] values) {
    return values.length == 0 ? values : Objective.gather(values, present);
  }

  /**
   * Takes the instruments that are held or may be, in rising order. All others must be confined to
   * 0.
   */
  void keepTo(int[] instruments) {
    present = instruments;
  }

  /** A sum's limit can leave a weight within rounding of nothing, or of no trade. */
  private double[] tidy(double[] weights) {
    for (int j = 0; j < weights.length; j++) {
      double near = Math.abs(weights[j] - held[j]) < ROUNDING && weights[j] != 0 ? held[j] : 0;
      if (Math.abs(weights[j] - near) < ROUNDING && near >= least(j) && near <= most(j)) {
        weights[j] = near;
      }
    }
    return weights;
  }

  /** The best target. If the region is empty, it is first widened as little as it can be. */
  double[] minimiseAnyhow(Objective objective) {
    double[] best = minimise(objective);
    if (best != null) {
      return best;
    }
    double[] closest = closest();
    for (int j = 0; j < held.length; j++) {
      lower[j] = Math.min(lower[j], closest[j]);
      upper[j] = Math.max(upper[j], closest[j]);
    }
    sums.replaceAll(sum -> sum.admitting(closest));
    turnover = turnover.admitting(closest);
    best = minimise(objective);
    return best == null ? closest : best;
  }

  /**
   * The point with the least total shortfall. Each sum gets a variable for its own, and a weight
   * may stay beyond its bound as far as it is held there.
   */
  private double[] closest() {
    int n = held.length;
    List<SumLimit> soft = new ArrayList<>(sums);
    soft.add(
        SumLimit.linear(filled(n, 1), Double.NEGATIVE_INFINITY, Math.max(1, sums.get(0).high())));
    int size = n + soft.size();
    double[] linear = new double[size];
    double[] penalties = new double[size];
    double[] anchors = new double[size];
    double[] low = filled(size, Double.NEGATIVE_INFINITY);
    double[] high = filled(size, Double.POSITIVE_INFINITY);
    for (int j = 0; j < n; j++) {
      double now = Math.max(floor[j], Math.min(held[j], ceiling[j]));
      low[j] = Math.min(least(j), now);
      high[j] = Math.max(most(j), now);
      anchors[j] = Math.max(least(j), Math.min(now, most(j)));
      // max(0, x) is (|x| + x) / 2.
      double side = Math.signum(now - anchors[j]);
      penalties[j] = Math.abs(side) / 2;
      linear[j] = side / 2 - EVENNESS * anchors[j];
    }
    List<SumLimit> limits =
        new ArrayList<>(Double.isFinite(turnover.high()) ? List.of(turnover) : List.of());
    for (int r = 0; r < soft.size(); r++) {
      SumLimit sum = soft.get(r);
      double[] coefficients = Arrays.copyOf(sum.coefficients(), size);
      coefficients[n + r] = -1;
      penalties[n + r] = r == 0 ? UNINVESTED : r == sums.size() ? BORROWED : 1;
      limits.add(new SumLimit(coefficients, sum.centres(), sum.low(), sum.high()));
    }
    QuadraticProgram.Solution solution =
        new QuadraticProgram(null, EVENNESS, linear, penalties, anchors, low, high, limits)
            .solve(Arrays.copyOf(held, size));
    if (solution == null) {
      throw new ArithmeticException("no trade keeps the turnover");
    }
    return tidy(Arrays.copyOf(solution.point(), n));
  }
}
