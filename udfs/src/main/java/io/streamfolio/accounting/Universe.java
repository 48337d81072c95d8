package io.streamfolio.accounting;

import io.streamfolio.allocators.UniverseChange;
import io.streamfolio.market.BarDetail;
import io.streamfolio.market.Market;
import io.streamfolio.market.MarketRules;
import io.streamfolio.market.MarketTerms;
import io.streamfolio.market.Notice;
import io.streamfolio.market.calendar.BarSize;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** The {@link Market} under a portfolio's terms. */
public final class Universe {

  private static final double DEFAULT_JUMP = 3;

  private final Market<Row> market;

  /** For a table. Its times are taken for dates only if the terms rebalance by the calendar. */
  public Universe(int instruments, Terms terms) {
    this(table(IntStream.range(0, instruments).mapToObj(Integer::toString).toList(), terms), terms);
  }

  public Universe(MarketRules rules, Terms terms) {
    market =
        new Market<>(
            rules,
            marketTerms(rules, terms),
            (number, time, returns, members, investable, change, conditions) ->
                new Row(
                    number,
                    time,
                    returns,
                    members,
                    investable,
                    change == null
                        ? null
                        : new UniverseChange(change.origins(), change.histories()),
                    conditions));
  }

  /** The rules of a table of which nothing else is known. */
  public static MarketRules table(List<String> instruments, Terms terms) {
    boolean dated = terms.get(OptionKey.REBALANCE).followsCalendar();
    return MarketRules.plain(
        instruments,
        dated ? MarketRules.Sampling.INSTANTS : MarketRules.Sampling.UNDATED,
        BarSize.INSTANT);
  }

  /** The largest move that is believed at once; infinite for any. */
  public static double maxJump(MarketRules rules, Terms terms) {
    boolean guarded =
        terms.text(OptionKey.MAX_JUMP).equals("auto")
            && rules.sampling() == MarketRules.Sampling.TICKS
            && rules.grid().size().isUnderAWeek();
    return guarded ? DEFAULT_JUMP : terms.get(OptionKey.MAX_JUMP);
  }

  private static MarketTerms marketTerms(MarketRules rules, Terms terms) {
    Values values = terms.values();
    return new MarketTerms(
        values == Values.PRICES,
        value -> values.toReturn(value, Double.NaN),
        terms.periodsPerYear(),
        terms.training(),
        terms.get(OptionKey.MIN_HISTORY),
        terms.get(OptionKey.STALE_AFTER),
        terms.get(OptionKey.FREEZE_AFTER),
        maxJump(rules, terms),
        terms.text(OptionKey.CAGR_BY).equals("time"));
  }

  /** See {@link Market#follow}. */
  public void follow(MarketRules rules, Terms terms) {
    market.follow(rules, marketTerms(rules, terms));
  }

  /** Takes a row of a table; see {@link Market#accept}. */
  public List<Row> accept(long time, double[] bar) {
    return accept(time, bar, BarDetail.NONE, notice -> {});
  }

  /** See {@link Market#accept}. */
  public List<Row> accept(long time, double[] bar, BarDetail detail, Consumer<Notice> notices) {
    return market.accept(time, bar, detail, notices);
  }

  /** The stage itself. Internal. */
  public Market<Row> market() {
    return market;
  }

  /** See {@link Market#symbols}. */
  public List<String> symbols() {
    return market.symbols();
  }

  public void write(DataOutput out) throws IOException {
    market.write(out);
  }

  public void read(DataInput in) throws IOException {
    market.read(in);
  }
}
