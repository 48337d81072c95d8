package io.streamfolio.input.meaning;

import static java.util.Objects.requireNonNull;

import io.streamfolio.input.cell.Codes;
import io.streamfolio.input.option.Unit;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Holds a column against the price beside it, to learn whether it is a return, and in which unit.
 */
final class ReturnCheck {
  private static final List<Unit> UNITS = List.of(Unit.values());

  /** A percentage with two decimals is no further off than this. */
  static final double ROUNDING = 5.1e-5;

  private static final int MOST_DECIMALS = 12;

  /** For each of {@link #UNITS}. */
  private static final class Fit {
    /** Each pair's error as a share of the price's move, up to 1. */
    double errors;

    double worst;
    long close;
    long lower;
    long higher;

    /** Pairs that only this fits, of a simple unit and its logarithmic twin. */
    long votes;
  }

  private final Map<Unit, Fit> fits = new EnumMap<>(Unit.class);
  private long pairs;
  private long moves;
  private long alone;
  private long values;
  private int decimals;

  ReturnCheck() {
    UNITS.forEach(unit -> fits.put(unit, new Fit()));
  }

  private Fit fit(Unit unit) {
    return requireNonNull(fits.get(unit));
  }

  /**
   * Takes a row.
   *
   * @param priceReturn NaN if the row or the one before has no price
   * @param first whether it is the instrument's first
   * @param coarseness how far the prices' own rounding can move their return
   */
  void see(double value, double previous, double priceReturn, boolean first, double coarseness) {
    if (Double.isNaN(value) || Codes.isNumber(value)) {
      return;
    }
    values += value == 0 ? 0 : 1;
    while (decimals < MOST_DECIMALS && !isWhole(value * Math.pow(10, decimals))) {
      decimals++;
    }
    if (Double.isNaN(priceReturn)) {
      alone += first ? 0 : 1;
      return;
    }
    pairs++;
    moves += priceReturn == 0 ? 0 : 1;
    for (Unit unit : UNITS) {
      Fit fit = fit(unit);
      double excess = unit.toReturn(value, previous) - priceReturn;
      double error = Double.isNaN(excess) ? 1 : Math.abs(excess);
      fit.errors += priceReturn == 0 ? 0 : Math.min(1, error / Math.abs(priceReturn));
      fit.worst = Math.max(fit.worst, error);
      // An index is rounded as a price is.
      double allowed = (unit == Unit.PRICES ? 10 : 1) * ROUNDING + coarseness;
      fit.close += error <= allowed ? 1 : 0;
      fit.lower += excess < -allowed && excess > -0.2 ? 1 : 0;
      fit.higher += excess > allowed ? 1 : 0;
      fit.votes += error < priceReturn * priceReturn / 8 ? 1 : 0;
    }
  }

  static boolean isWhole(double value) {
    return Math.abs(value - Math.rint(value)) < 1e-4;
  }

  /** Whether it has values, but the price never moves beside them. */
  boolean standsAlone() {
    return moves == 0 && values > 0 && (pairs > 0 || alone > 0);
  }

  boolean isTestable() {
    return moves > 0;
  }

  /** The unit in which it follows the price, apart from payouts; null if there is none. */
  @Nullable Unit unit(boolean calledLog) {
    Unit best =
        UNITS.stream().min(Comparator.comparingDouble(unit -> fit(unit).errors)).orElseThrow();
    if (moves == 0 || fit(best).errors > 0.7 * (double) moves) {
      return null;
    } else if (best.isLevel() || best == Unit.RELATIVES) {
      return best;
    }
    Unit simple = best.isPercent() ? Unit.PERCENT : Unit.RETURNS;
    Unit log = best.isPercent() ? Unit.LOG_PERCENT : Unit.LOG_RETURNS;
    return fit(log).votes > (calledLog ? fit(simple).votes - 1 : 2 + 2 * fit(simple).votes)
        ? log
        : simple;
  }

  /** Whether it is the price's own return, rounded, and so adds nothing. */
  boolean repeatsPrice(Unit unit) {
    double rounding = 0.51 * Math.pow(10, -decimals) / (unit.isPercent() ? 100 : 1);
    return alone == 0 && !unit.isLevel() && fit(unit).worst <= Math.max(1e-11, 1.2 * rounding);
  }

  /**
   * Whether it is the price's return on most rows, and on the others what a payout or split would
   * make it.
   */
  boolean correctsPrice(Unit unit, boolean calledSo) {
    Fit fit = fit(unit);
    return moves >= 3
        && (calledSo
            ? 2 * fit.close >= pairs
            : 10 * fit.close >= 7 * pairs && 10 * fit.lower <= fit.higher)
        && (!unit.isLevel() || fit.higher > 0);
  }
}
