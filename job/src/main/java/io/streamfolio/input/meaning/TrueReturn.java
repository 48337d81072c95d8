package io.streamfolio.input.meaning;

import static java.util.Objects.requireNonNullElse;

import io.streamfolio.input.cell.Codes;
import io.streamfolio.input.cell.Role;
import io.streamfolio.input.cell.Stamp;
import io.streamfolio.input.option.Unit;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Follows one instrument's rows in order of time, and works out what a holder earned on each. */
final class TrueReturn {
  private static final double NAN = Double.NaN;

  /** Stands in for a price where a series has only returns. */
  private static final double FIRST_PRICE = 100;

  /** Of a total loss, as no price can be 0. */
  private static final double LEAST_GROWTH = 1e-12;

  private long time = Stamp.INVALID;
  private double[] before = new double[0];
  private double bid = NAN;
  private double ask = NAN;

  /** The last price, which a return may have implied. */
  private double price = NAN;

  private boolean priced;

  /** What the price is multiplied by, to give the worth of one share held from the start. */
  private double shares = 1;

  /** From rows without a price, for the next that has one. */
  private double owedSplit = 1;

  private double owedDividend;

  /** Of the last row; NaN if it has none. */
  double simple;

  /** The last row's own return, if that is all there is to {@link #simple}; else NaN. */
  double asWritten;

  /** The last row's adjusted price, before any scaling; NaN if it has none. */
  double level;

  /** Its unadjusted price. */
  double close;

  boolean delisted;

  /** As it was before the rows of the present time, each of which starts from there. */
  private @Nullable TrueReturn earlier;

  double shares() {
    return shares;
  }

  private void take(TrueReturn other) {
    before = other.before;
    price = other.price;
    priced = other.priced;
    shares = other.shares;
    owedSplit = other.owedSplit;
    owedDividend = other.owedDividend;
  }

  /**
   * Takes a row, whose array it keeps.
   *
   * @param unit of the value, in the recipe's {@link Recipe#valueSlot}
   * @param asReturns whether a return that is stated is wanted, even if it adds nothing to the
   *     price
   */
  void accept(long micros, double[] row, Recipe recipe, Unit unit, boolean asReturns) {
    earlier = earlier == null ? new TrueReturn() : earlier;
    if (micros == time) {
      take(earlier);
    } else {
      earlier.take(this);
    }
    time = micros;
    if (before.length != row.length) {
      before = new double[row.length];
      Arrays.fill(before, NAN);
    }
    boolean hasPrices = unit == Unit.PRICES && !recipe.lacksPrice;
    close = hasPrices ? quote(row, recipe) : NAN;
    int slot = hasPrices ? recipe.returns : recipe.valueSlot();
    Unit stated = hasPrices ? requireNonNullElse(recipe.returnUnit, Unit.RETURNS) : unit;
    double own = slot < 0 ? NAN : stated(row[slot], before[slot], stated);
    double ofPrice = close > 0 && price > 0 ? fromPrice(row, recipe) : NAN;
    if (!(close > 0)) {
      owedSplit *= Math.pow(recipe.ratio(row), recipe.splitPower);
      owedDividend += recipe.dividend(row);
    }
    choose(own, ofPrice, row, recipe, slot, asReturns);
    double loss =
        recipe.delisting < 0 || Codes.isNumber(row[recipe.delisting]) ? NAN : row[recipe.delisting];
    delisted = !Double.isNaN(loss);
    if (delisted) {
      double last = stated.isPercent() || loss < -1 ? loss / 100 : loss;
      simple = Double.isNaN(simple) ? last : (1 + simple) * (1 + last) - 1;
      asWritten = NAN;
    }
    advance(row, slot);
  }

  /** A tick may give only the side that has changed. */
  private double quote(double[] row, Recipe recipe) {
    if (recipe.ask < 0) {
      return row[0];
    } else if (!(row[0] > 0) && !(row[recipe.ask] > 0)) {
      return NAN;
    }
    bid = row[0] > 0 ? row[0] : bid;
    ask = row[recipe.ask] > 0 ? row[recipe.ask] : ask;
    return (bid + ask) / 2;
  }

  private static double stated(double value, double previous, Unit unit) {
    // A cumulative series that does not start at 0 has its first return there.
    boolean opens = unit.isCumulative() && Double.isNaN(previous) && value != 0;
    return unit.toReturn(value, opens ? 0 : previous);
  }

  private void choose(
      double own, double ofPrice, double[] row, Recipe recipe, int slot, boolean asReturns) {
    boolean stated = !Double.isNaN(own) && recipe.threshold == 0;
    if (!Double.isNaN(own)
        && !Double.isNaN(ofPrice)
        && (recipe.repeatsPrice || recipe.threshold > 0)) {
      // Such a column knows nothing of an event that another column records.
      boolean uneventful = ofPrice == close / price - 1;
      stated =
          uneventful
              && (recipe.repeatsPrice
                  ? asReturns
                  : Math.abs(own - ofPrice) > recipe.threshold + recipe.tick / price);
    }
    simple = stated ? own : ofPrice;
    asWritten = stated ? row[slot] : NAN;
    double dividend = recipe.dividend(row);
    if (stated && dividend > 0 && close > 0 && recipe.slots.get(slot).role() == Role.PRICE_RETURN) {
      simple = (1 + own) * (1 + dividend / close) - 1;
      asWritten = NAN;
    }
  }

  private double fromPrice(double[] row, Recipe recipe) {
    double split = owedSplit * Math.pow(recipe.ratio(row), recipe.splitPower);
    double dividend = recipe.paysDividends ? owedDividend + recipe.dividend(row) : 0;
    if (recipe.usesAccumulated && dividend == 0) {
      double paid = row[recipe.accumulated] - close - (before[recipe.accumulated] - price);
      dividend = paid > 1e-6 * close ? paid : 0;
    }
    double factor = 1;
    for (int f = 0; f < recipe.factors.length; f++) {
      int slot = recipe.factors[f];
      double change = recipe.factorIsEvent[f] ? row[slot] : row[slot] / before[slot];
      factor *= change > 0 ? Math.pow(change, recipe.factorPowers[f]) : 1;
    }
    if (Math.abs(factor - 1) > 1e-9) {
      // A factor covers the split, and perhaps the dividend too.
      double yield = Math.log1p(dividend / close);
      dividend = Math.abs(Math.log(factor / split) - yield) < yield / 2 ? 0 : dividend;
      split = factor;
    }
    if (split != 1 || dividend != 0) {
      return split * (close + dividend) / price - 1;
    }
    double previous = recipe.usesPrevious && priced ? row[recipe.previous] : NAN;
    // Only a reverse split raises it; a little higher, it is the close of a row that is missing.
    boolean adjusted = previous > 0 && (previous < price * (1 - 1e-6) || previous > 1.4 * price);
    return close / (adjusted ? previous : price) - 1;
  }

  private void advance(double[] row, int slot) {
    double growth = Math.max(1 + simple, LEAST_GROWTH);
    priced = close > 0;
    if (priced) {
      if (price > 0 && !Double.isNaN(simple) && simple != close / price - 1) {
        shares *= growth / (close / price);
      }
      price = close;
      owedSplit = 1;
      owedDividend = 0;
      level = close * shares;
    } else if (!Double.isNaN(close)) {
      level = close; // Refused later, with its line.
      simple = -2;
    } else if (!Double.isNaN(simple)) {
      price = price > 0 ? price * growth : FIRST_PRICE;
      level = price * shares;
    } else {
      level = NAN;
    }
    for (int s = 0; s < row.length; s++) {
      // A factor's change counts when there is a price for it to change.
      boolean holds = Double.isNaN(row[s]) || (!priced && s != slot);
      row[s] = holds ? before[s] : row[s];
    }
    before = row;
  }
}
