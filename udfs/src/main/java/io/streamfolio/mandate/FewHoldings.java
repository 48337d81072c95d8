package io.streamfolio.mandate;

import io.streamfolio.numerics.program.SumLimit;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Thins a target to so many positions by backward elimination: it drops the smallest half of those
 * that are too many, and solves again. Where that leaves no target, it drops one at a time, and
 * goes back on earlier choices.
 */
final class FewHoldings {
  /** The most solves that lead nowhere. */
  private static final int MOST_SETBACKS = 300;

  private final Objective objective;
  private final int most;
  private int setbacks;
  private double[] thinnest;
  private Region itsRegion;

  /** Searches from the best target of a region. */
  FewHoldings(Region region, Objective objective, double[] target, int most) {
    this.objective = objective;
    this.most = most;
    thinnest = target;
    itsRegion = region;
    BitSet kept = new BitSet();
    IntStream.range(0, target.length)
        .filter(j -> region.least(j) > 0 || region.most(j) < 0)
        .forEach(kept::set);
    if (!search(region, target, kept)) {
      shed(kept);
    }
  }

  /** The target with the fewest positions that was found, which may still have too many. */
  double[] target() {
    return thinnest;
  }

  /** Without the instruments that were dropped. */
  Region region() {
    return itsRegion;
  }

  /** Whether it has tried everything, and no target has so few positions. */
  boolean isImpossible() {
    return count(thinnest) > most && setbacks < MOST_SETBACKS;
  }

  private static long count(double[] weights) {
    return Arrays.stream(weights).filter(weight -> weight != 0).count();
  }

  private boolean search(Region region, double[] start, BitSet required) {
    BitSet kept = (BitSet) required.clone();
    double[] target = start;
    for (boolean first = true; target != null && kept.cardinality() <= most; first = false) {
      if (count(target) <= most) {
        thinnest = target;
        itsRegion = region;
        return true;
      }
      List<Integer> smallest = smallest(region, target, kept);
      int batch = first && setbacks < MOST_SETBACKS / 2 ? (int) (count(target) - most) / 2 : 0;
      if ((batch > 1 && drop(region, smallest.subList(0, batch), kept))
          || drop(region, smallest.subList(0, 1), kept)) {
        return true;
      }
      kept.set(smallest.get(0));
      target = solve(region, kept);
    }
    return false;
  }

  /** Of equal ones, those that are held least come first, which saves trading. */
  private static List<Integer> smallest(Region region, double[] target, BitSet kept) {
    return IntStream.range(0, target.length)
        .filter(j -> target[j] != 0 && !kept.get(j))
        .boxed()
        .sorted(
            Comparator.<Integer>comparingDouble(j -> Math.rint(Math.abs(target[j]) * 1e11))
                .thenComparingDouble(j -> Math.abs(region.held()[j]))
                .thenComparing(Comparator.reverseOrder()))
        .toList();
  }

  private boolean drop(Region region, List<Integer> dropped, BitSet kept) {
    Region narrower = new Region(region);
    dropped.forEach(j -> narrower.confine(j, 0, 0));
    double[] target = solve(narrower, kept);
    return target != null && search(narrower, target, kept);
  }

  private double @Nullable [] solve(Region region, BitSet kept) {
    if (setbacks >= MOST_SETBACKS) {
      return null;
    }
    // A position is at most its bound, so Σ w/bound over the undecided is at most the places left.
    Region narrower = new Region(region);
    double[] shares = new double[thinnest.length];
    for (int j = kept.nextClearBit(0); j < shares.length; j = kept.nextClearBit(j + 1)) {
      shares[j] = region.most(j) > 0 ? 1 / (region.most(j) * most) : 0;
      if (kept.cardinality() == most) {
        narrower.confine(j, 0, 0);
      }
    }
    if (Arrays.stream(shares).allMatch(share -> share < 1e3)) {
      narrower.limit(
          SumLimit.linear(
              shares, Double.NEGATIVE_INFINITY, 1 - (double) kept.cardinality() / most));
    }
    double[] target = narrower.minimise(objective);
    setbacks += target == null ? 1 : 0;
    return target;
  }

  /** Comes as close as the other limits allow, as while a turnover cap slows the sales. */
  private void shed(BitSet kept) {
    for (int batch = (int) count(thinnest) - most; batch > 0; ) {
      List<Integer> smallest = smallest(itsRegion, thinnest, kept);
      batch = Math.min(batch, Math.min(smallest.size(), (int) count(thinnest) - most));
      Region narrower = new Region(itsRegion);
      smallest.subList(0, Math.max(0, batch)).forEach(j -> narrower.confine(j, 0, 0));
      IntStream.range(0, thinnest.length)
          .filter(j -> thinnest[j] == 0)
          .forEach(j -> narrower.confine(j, 0, 0));
      double[] target = narrower.minimise(objective);
      if (target != null) {
        thinnest = target;
        itsRegion = narrower;
      } else if (batch == 1) {
        kept.set(smallest.get(0));
      } else {
        batch /= 2;
      }
    }
  }
}
