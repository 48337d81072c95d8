package io.streamfolio.market;

import io.streamfolio.market.calendar.Period;
import io.streamfolio.numerics.ArrayIo;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;

/** How each foreign currency has moved against the portfolio's own since the last row. */
final class Rates {

  private static final long OLD_MILLIS = 7 * Period.DAY_MILLIS;

  /** Each instrument's place among the foreign currencies, or -1. */
  private int[] currencyOf = new int[0];

  private List<String> names = List.of();

  /** NaN before a currency's first rate. */
  private double[] growths = new double[0];

  private long[] times = new long[0];

  /** Whether the lack of a rate has been told. */
  private boolean[] told = new boolean[0];

  void follow(MarketRules rules) {
    names = rules.currencies().foreign();
    currencyOf = rules.currencies().quotedIn().stream().mapToInt(names::indexOf).toArray();
    if (growths.length != names.size()) {
      growths = new double[names.size()];
      Arrays.fill(growths, Double.NaN);
      times = new long[names.size()];
      told = new boolean[names.size()];
    }
  }

  /** Carries on from other currencies, given where each of these was, or a negative number. */
  void takeOver(Rates former, IntUnaryOperator origins) {
    for (int c = 0; c < growths.length; c++) {
      int origin = origins.applyAsInt(c);
      if (origin >= 0) {
        growths[c] = former.growths[origin];
        times[c] = former.times[origin];
        told[c] = former.told[origin];
      }
    }
  }

  int currencies() {
    return growths.length;
  }

  /** Takes a bar's rates, which start at this column. */
  void accept(Prices prices, int first, Prices.Quotes bar) {
    for (int c = 0; c < growths.length; c++) {
      boolean taken = false;
      for (int quotation = 0; quotation < Currencies.QUOTATIONS && !taken; quotation++) {
        int column = first + c * Currencies.QUOTATIONS + quotation;
        double factor = 1 + prices.accept(column, bar);
        taken = prices.hasValue(column);
        if (!Double.isNaN(factor)) {
          double before = Double.isNaN(growths[c]) ? 1 : growths[c];
          growths[c] = quotation == Currencies.INVERSE ? before / factor : before * factor;
          times[c] = bar.time();
          told[c] = false;
        }
      }
    }
  }

  /**
   * Whether an instrument that has a price can be valued. Says so, once, if its rate is missing or
   * old.
   */
  boolean canValue(int instrument, MarketRules rules, Prices.Quotes bar) {
    int c = currencyOf.length == 0 ? -1 : currencyOf[instrument];
    if (c < 0) {
      return true;
    }
    boolean missing = Double.isNaN(growths[c]);
    if (!told[c] && (missing || bar.time() - times[c] > OLD_MILLIS)) {
      told[c] = true;
      String pair = names.get(c) + rules.currencies().base();
      String detail =
          missing
              ? "there is no rate %s by %s, so what is quoted in %s has no value until one comes"
                  .formatted(pair, rules.label(bar.time()), names.get(c))
              : "the last rate %s by %s is that of %s, and is still used"
                  .formatted(pair, rules.label(bar.time()), rules.label(times[c]));
      bar.notices().accept(new Notice(Notice.Kind.RATE, pair, 1, detail));
    }
    return !missing;
  }

  /** An instrument's return since the last row, in the portfolio's currency. */
  double convert(int instrument, double local) {
    int c = currencyOf.length == 0 ? -1 : currencyOf[instrument];
    return c < 0 || growths[c] == 1 ? local : (1 + local) * growths[c] - 1;
  }

  /**
   * What a unit of an instrument's currency is worth in the portfolio's; NaN if that is not known.
   */
  double level(int instrument, Prices prices, int first) {
    int c = currencyOf.length == 0 ? -1 : currencyOf[instrument];
    for (int quotation = 0; c >= 0 && quotation < Currencies.QUOTATIONS; quotation++) {
      double rate = prices.last(first + c * Currencies.QUOTATIONS + quotation);
      if (!Double.isNaN(rate)) {
        return quotation == Currencies.INVERSE ? 1 / rate : rate;
      }
    }
    return c < 0 ? 1 : Double.NaN;
  }

  /** Starts the next row. */
  void reset() {
    Arrays.setAll(growths, c -> Double.isNaN(growths[c]) ? growths[c] : 1);
  }

  void write(DataOutput out) throws IOException {
    ArrayIo.writeSized(out, growths);
    for (int c = 0; c < growths.length; c++) {
      out.writeLong(times[c]);
      out.writeBoolean(told[c]);
    }
  }

  void read(DataInput in) throws IOException {
    growths = ArrayIo.readSized(in);
    times = new long[growths.length];
    told = new boolean[growths.length];
    for (int c = 0; c < growths.length; c++) {
      times[c] = in.readLong();
      told[c] = in.readBoolean();
    }
  }
}
