package io.streamfolio.operators.state;

import io.streamfolio.accounting.Portfolio;
import io.streamfolio.accounting.Row;
import io.streamfolio.accounting.Terms;
import io.streamfolio.market.Action;
import io.streamfolio.numerics.ArrayIo;
import io.streamfolio.trading.Book;
import io.streamfolio.trading.Dealer;
import io.streamfolio.trading.Listing;
import io.streamfolio.trading.LotSearch;
import io.streamfolio.trading.Lots;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;

/** A live portfolio's shares and cash, where they say more than its ledger's weights. */
final class ShareBook {
  final double[] shares;

  /**
   * False for the weights of a former strategy, which are carried at their prices until the new one
   * decides.
   */
  final boolean real;

  /** When it was reported. Earlier splits are in it. */
  private final long time;

  private double cash;

  ShareBook(double[] shares, double cash, boolean real, long time) {
    this.shares = shares;
    this.cash = cash;
    this.real = real;
    this.time = time;
  }

  /** A book that is worth 1. */
  static ShareBook carrying(double[] weights, double[] prices, long time) {
    double[] shares = new double[weights.length];
    Arrays.setAll(shares, j -> weights[j] == 0 ? 0 : weights[j] / prices[j]);
    return new ShareBook(shares, 1 - Arrays.stream(weights).sum(), false, time);
  }

  ShareBook arranged(int[] origins) {
    return new ShareBook(
        Arrays.stream(origins).mapToDouble(origin -> origin < 0 ? 0 : shares[origin]).toArray(),
        cash,
        real,
        time);
  }

  void split(int instrument, Action split) {
    if (split.time() > time) {
      shares[instrument] *= split.value();
    }
  }

  private Book book() {
    return new Book(Arrays.stream(shares).boxed().toList(), true, cash);
  }

  /** NaN if a holding has no price. */
  double value(double[] prices) {
    return book().value(prices, Double.POSITIVE_INFINITY);
  }

  /** Makes it a portfolio's holdings, unless it lacks a price or is worth nothing. */
  boolean impose(Portfolio portfolio, double[] prices) {
    double value = value(prices);
    if (value > 0) {
      portfolio.hold(book().weights(prices, value), real ? value : Double.NaN);
    }
    return value > 0;
  }

  /** The whole lots that come nearest a target, which are then taken to be filled. */
  double[] order(double[] target, double[] prices, Row row, Terms terms) {
    double value = value(prices);
    Row priced = row.under(row.conditions().with(row.conditions().backdrop().at(prices)));
    Lots lots =
        new Lots(
            terms.dealer(shares.length),
            new Dealer.Position(
                priced, book().weights(prices, value), value, !book().holdsAnything()),
            target,
            shares.clone(),
            terms.particulars().listings(shares.length).stream()
                .mapToDouble(Listing::lot)
                .toArray());
    long[] counts = LotSearch.run(lots, LotSearch.BRISK).counts();
    double[] orders = new double[shares.length];
    for (int j = 0; j < shares.length; j++) {
      if (counts[j] != 0) {
        orders[j] = lots.order(j, counts[j]);
        shares[j] += orders[j];
        cash -= orders[j] * prices[j] + value * lots.cost(j, counts[j]);
      }
    }
    return orders;
  }

  void write(DataOutput out) throws IOException {
    ArrayIo.writeSized(out, shares);
    out.writeDouble(cash);
    out.writeBoolean(real);
    out.writeLong(time);
  }

  static ShareBook read(DataInput in) throws IOException {
    return new ShareBook(ArrayIo.readSized(in), in.readDouble(), in.readBoolean(), in.readLong());
  }
}
