package io.streamfolio.input;

import io.streamfolio.accounting.Values;
import io.streamfolio.input.load.Bars;
import io.streamfolio.input.load.Loader;
import io.streamfolio.input.meaning.Interpreter;
import io.streamfolio.input.option.Findings;
import io.streamfolio.input.reference.Assembly;
import io.streamfolio.input.reference.Lineages;
import io.streamfolio.input.reference.RateHistory;
import io.streamfolio.market.Action;
import io.streamfolio.market.BarDetail;
import io.streamfolio.market.MarketRules;
import io.streamfolio.market.calendar.BarSize;
import io.streamfolio.operators.Bar;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A file's bars under one portfolio's rules, as its market stage takes them. */
final class MarketBars {

  /** Bars that took a pass over many ticks are kept, up to so many values. */
  private static final int MOST_KEPT = 500_000;

  final MarketRules rules;

  private final Loader loader;
  private final List<String> symbols;
  private final Interpreter.Meaning meaning;
  private final Lineages lineages;
  private final RateHistory rates;
  private final @Nullable BarSize window;
  private @Nullable List<Bar> kept;

  /** Takes the size of the bars that ticks were asked to make, if any. */
  MarketBars(
      Loader loader,
      List<String> symbols,
      Interpreter.Meaning meaning,
      Lineages lineages,
      MarketRules rules,
      RateHistory rates,
      @Nullable BarSize window) {
    this.loader = loader;
    this.symbols = symbols;
    this.meaning = meaning;
    this.lineages = lineages;
    this.rules = rules;
    this.rates = rates;
    this.window = window;
  }

  /** Whether the table's rows are the bars, as they stand. */
  private boolean isPlain() {
    return window == null
        && rules.calendars().isEmpty()
        && rules.currencies().foreign().isEmpty()
        && !lineages.joinsAny()
        && rules.instruments().equals(symbols);
  }

  /** What the bars hold. */
  Values values() {
    return isPlain() || meaning.values() == Values.PRICES ? meaning.values() : Values.RETURNS;
  }

  /** Gives every bar, even one without any value, and reports what the pass left out. */
  void forEachRaw(Consumer<Bar> consumer, Findings findings) {
    if (kept != null) {
      kept.forEach(consumer);
      return;
    }
    Values values = meaning.values();
    Bars bars = new Bars(loader, symbols, values, values == Values.PRICES ? window : null);
    if (isPlain()) {
      bars.forEach((time, row) -> consumer.accept(new Bar("", time, row, bars.detail(), false)));
      bars.warn(findings);
      return;
    }
    List<Bar> made = new ArrayList<>();
    int room = MOST_KEPT / (rules.columns() + 8);
    Consumer<Bar> keeping =
        bar -> {
          if (made.size() <= room) {
            made.add(bar);
          }
          consumer.accept(bar);
        };
    Assembly assembly = new Assembly(rules, symbols, lineages, values, rates, keeping);
    bars.forEachValue(assembly);
    bars.warn(findings);
    assembly.finish(findings);
    kept = made.size() <= room ? made : null;
  }

  /** Whether an instrument has a value in it, and not only a rate or a benchmark. */
  boolean hasValue(Bar bar) {
    return IntStream.range(0, rules.traded().size()).anyMatch(j -> !Double.isNaN(bar.values()[j]));
  }

  /** Gives the bars, each with the time of the next and the delistings that its file shows. */
  void forEach(Consumer<Bar> consumer) {
    NavigableSet<Action> endings = endings();
    List<Bar> waiting = new ArrayList<>();
    forEachRaw(
        bar -> {
          if (hasValue(bar)) {
            release(waiting, bar.time(), endings, consumer);
          }
          if (!waiting.isEmpty() || hasValue(bar)) {
            waiting.add(bar);
          } else {
            consumer.accept(bar);
          }
        },
        new Findings());
    release(waiting.subList(0, Math.min(1, waiting.size())), BarDetail.UNKNOWN, endings, consumer);
  }

  /** Hands on a bar with values, and those with rates alone that follow it. */
  private void release(
      List<Bar> waiting, long next, NavigableSet<Action> endings, Consumer<Bar> consumer) {
    for (Bar bar : waiting) {
      List<Action> due = new ArrayList<>(0);
      while (!endings.isEmpty() && endings.first().time() < rules.grid().size().end(bar.time())) {
        due.add(endings.pollFirst());
      }
      consumer.accept(
          new Bar("", bar.time(), bar.values(), bar.detail().before(next).with(due), false));
    }
    waiting.clear();
  }

  /** Their final returns are in the values already. */
  private NavigableSet<Action> endings() {
    NavigableSet<Action> endings = new TreeSet<>();
    List<String> names = loader.instruments.names();
    meaning
        .endings()
        .forEach(
            (time, numbers) ->
                numbers.forEach(
                    number ->
                        endings.add(
                            new Action(time, names.get(number), Action.Kind.DELIST, 0, ""))));
    return endings;
  }
}
