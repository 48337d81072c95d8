package io.streamfolio.market;

import io.streamfolio.market.WaitingActions.Entitlement;
import io.streamfolio.numerics.ArrayIo;
import io.streamfolio.numerics.Decimals;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.function.Consumer;

/** Turns each column's values into true returns: through its actions, and past doubtful prices. */
final class Prices {

  /** One bar as it came, and who is told about it. */
  @SuppressWarnings("ArrayRecordComponent")
  record Quotes(long time, double[] values, BarDetail detail, Consumer<Notice> notices) {}

  private static final int BARS_TO_BELIEVE = 3;

  /** A smaller split is lost among a day's moves. */
  private static final double VISIBLE_SPLIT = 1.2;

  final WaitingActions actions = new WaitingActions();

  /** The last good price. For returns, the growth over the bars in doubt. NaN before any. */
  private double[] last = new double[0];

  /** The bars in a row that have been in doubt, and the last one's factor. */
  private int[] doubts = new int[0];

  private double[] doubted = new double[0];

  private MarketRules rules;
  private MarketTerms terms;

  Prices(MarketRules rules, MarketTerms terms) {
    this.rules = rules;
    this.terms = terms;
    follow(rules, terms);
  }

  void follow(MarketRules newRules, MarketTerms newTerms) {
    rules = newRules;
    terms = newTerms;
    int known = Math.min(last.length, rules.columns());
    last = Arrays.copyOf(last, rules.columns());
    Arrays.fill(last, known, last.length, Double.NaN);
    doubts = Arrays.copyOf(doubts, last.length);
    doubted = Arrays.copyOf(doubted, last.length);
    actions.follow(rules);
  }

  /** Carries on from other columns, given where each of these was, or −1. */
  void takeOver(Prices former, int[] origins) {
    for (int column = 0; column < origins.length; column++) {
      if (origins[column] >= 0) {
        last[column] = former.last[origins[column]];
        doubts[column] = former.doubts[origins[column]];
        doubted[column] = former.doubted[origins[column]];
      }
    }
    actions.takeOver(former.actions, origins);
  }

  boolean hasValue(int column) {
    return !Double.isNaN(last[column]);
  }

  /** The last good price; NaN before any. */
  double last(int column) {
    return last[column];
  }

  boolean isInDoubt(int column) {
    return doubts[column] > 0;
  }

  /**
   * A column's return since its last good value: 0 for a first price, and NaN if it has none now.
   */
  double accept(int column, Quotes bar) {
    double value = bar.values[column];
    if (Double.isNaN(value)) {
      return value;
    } else if (!terms.prices() && column < rules.instruments().size()) {
      return acceptReturn(column, terms.toReturn().applyAsDouble(value), bar);
    }
    Entitlement due = entitlement(column, bar.detail.time(column, bar.time), value);
    if (!hasValue(column)) {
      return book(column, value, due, 1);
    }
    double factor = due.worth(value) / last[column];
    if (due.shares() != 1 && !isInDoubt(column)) {
      checkSplit(column, due.shares(), factor, bar);
    }
    if (isPlausible(factor)) {
      checkMove(column, factor, bar);
      return book(column, value, due, factor);
    }
    double standIn = standIn(column, bar);
    if (!Double.isNaN(standIn)) {
      factor /= 1 + standIn;
    }
    double believed = doubt(column, factor, bar);
    return Double.isNaN(believed) ? standIn : book(column, value, due, believed);
  }

  /**
   * A price with only a date has that whole date's actions, but for a split that it does not show.
   */
  private Entitlement entitlement(int column, long time, double price) {
    Entitlement strict = actions.upTo(column, time);
    Entitlement whole = actions.upTo(column, rules.lastMoment(time));
    boolean unshown =
        whole.shares() != strict.shares()
            && Moves.size(strict.worth(price) / last[column])
                < Moves.size(whole.worth(price) / last[column]);
    return unshown ? strict : whole;
  }

  private boolean isPlausible(double factor) {
    return factor == 0 || Moves.size(factor) <= terms.maxJump();
  }

  private double book(int column, double price, Entitlement due, double factor) {
    last[column] = price;
    doubts[column] = 0;
    actions.settle(column, due.through());
    return factor - 1;
  }

  /** Books the bar's earlier price if that is good, so that one bad tick hides no other. */
  private double standIn(int column, Quotes bar) {
    double price = bar.detail.earlier(column);
    if (Double.isNaN(price)) {
      return price;
    }
    Entitlement due = actions.upTo(column, bar.detail.earlierTime(column));
    double factor = due.worth(price) / last[column];
    if (!isPlausible(factor)) {
      return Double.NaN;
    }
    checkMove(column, factor, bar);
    return book(column, price, due, factor);
  }

  private double acceptReturn(int column, double value, Quotes bar) {
    double carried = hasValue(column) ? last[column] : 1;
    double factor = carried * (1 + value);
    double booked = isPlausible(factor) ? factor : doubt(column, factor, bar);
    if (Double.isNaN(booked)) {
      last[column] = factor;
      return booked;
    }
    last[column] = 1;
    doubts[column] = 0;
    return carried == 1 ? value : booked - 1;
  }

  /** Counts a bar in doubt. Gives the factor to book once it is believed, and until then NaN. */
  private double doubt(int column, double factor, Quotes bar) {
    boolean stays = isInDoubt(column) && isPlausible(factor / doubted[column]);
    doubts[column] = stays ? doubts[column] + 1 : 1;
    doubted[column] = factor;
    double believed = Double.NaN;
    String verdict = "is beyond max-jump, so it is in doubt and frozen";
    if (doubts[column] >= BARS_TO_BELIEVE && Moves.asChangeOfUnit(factor).isPresent()) {
      believed = factor > 1 ? factor / 100 : factor * 100;
      verdict = "has stayed for three bars, and is taken for a change of unit by 100";
    } else if (doubts[column] >= BARS_TO_BELIEVE) {
      believed = factor;
      verdict = "has stayed for three bars, and is booked in full";
    }
    String move = Moves.asSplit(factor, terms.prices(), true).orElse(Moves.describe(factor));
    tell(Notice.Kind.OUTLIER, column, factor, move + " " + verdict, bar);
    return believed;
  }

  private void checkMove(int column, double factor, Quotes bar) {
    if (Moves.isLarge(factor)) {
      boolean sudden = !rules.dated() || Moves.isSudden(actions.settled(column), bar.time);
      Moves.asChangeOfUnit(factor)
          .or(() -> Moves.asSplit(factor, true, sudden))
          .ifPresent(
              move -> tell(Notice.Kind.UNEXPLAINED, column, factor, move + " is booked", bar));
    }
  }

  private void checkSplit(int column, double shares, double factor, Quotes bar) {
    if (Moves.size(shares) >= VISIBLE_SPLIT && Moves.size(factor / shares) < Moves.size(factor)) {
      String words =
          "the prices already look adjusted for the split of %s, which now makes %s"
              .formatted(Decimals.format(shares), Moves.describe(factor));
      tell(Notice.Kind.ADJUSTED, column, factor, words, bar);
    }
  }

  private void tell(Notice.Kind kind, int column, double factor, String words, Quotes bar) {
    int rate = column - rules.instruments().size();
    String name =
        rate < 0
            ? rules.instruments().get(column)
            : rules.currencies().foreign().get(rate / Currencies.QUOTATIONS);
    bar.notices.accept(
        new Notice(
            kind, name, factor, "%s at %s: %s".formatted(name, rules.label(bar.time), words)));
  }

  void write(DataOutput out) throws IOException {
    ArrayIo.writeSized(out, last);
    ArrayIo.writeInts(out, doubts);
    ArrayIo.writeSized(out, doubted);
    actions.write(out);
  }

  void read(DataInput in) throws IOException {
    last = ArrayIo.readSized(in);
    doubts = ArrayIo.readInts(in);
    doubted = ArrayIo.readSized(in);
    actions.read(in);
  }

  /** Takes the last values of state from release 0.1.0, which is all that it had. */
  void restore(double[] values) {
    Arrays.setAll(last, j -> terms.prices() || Double.isNaN(values[j]) ? values[j] : 1);
  }

  /** Such state does not say when its prices held; they are taken to be just before this bar. */
  void dateRestored(long bar) {
    for (int column = 0; column < last.length; column++) {
      if (terms.prices() && hasValue(column) && actions.settled(column) == Long.MIN_VALUE) {
        actions.settle(column, bar - 1);
      }
    }
  }
}
