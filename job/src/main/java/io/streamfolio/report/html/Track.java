package io.streamfolio.report.html;

import io.streamfolio.BadInputException;
import io.streamfolio.accounting.Event;
import io.streamfolio.accounting.Figure;
import io.streamfolio.accounting.Metrics;
import io.streamfolio.accounting.Row;
import io.streamfolio.accounting.Status;
import io.streamfolio.accounting.Terms;
import io.streamfolio.allocators.Grid;
import io.streamfolio.market.MarketRules;
import io.streamfolio.market.companion.Series;
import io.streamfolio.report.RunInfo;
import io.streamfolio.trading.Attribution;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** What a report keeps of one backtest, in bounded memory. */
public final class Track {
  static final String WALK_FORWARD = "walk-forward";

  private final String label;
  private final RunInfo run;
  private final Terms terms;
  private final WealthPath path = new WealthPath();
  private final YearlyReturns years;
  private final Decisions decisions;
  private final MonthlyReturns months = new MonthlyReturns();
  private final Drawdowns drawdowns = new Drawdowns();
  private @Nullable Attribution attribution;
  private Event.@Nullable Decided undated;
  private long standInTime = Row.NO_TIME;
  private @Nullable Metrics metrics;
  private boolean benchmark;
  private @Nullable MarketRules rates;
  private long lastRow = Series.ALWAYS;

  /** The label is a SPEC or {@code walk-forward}, which a remark in parentheses may follow. */
  public Track(String label, Terms terms, RunInfo run) {
    this.terms = terms;
    this.label = label;
    this.run = run;
    years = new YearlyReturns(run);
    decisions = new Decisions(run.instruments().size());
  }

  /** The track of the terms' benchmark, which holds none of the instruments. */
  public static Track ofBenchmark(Terms terms, RunInfo run) {
    Track track = new Track(terms.particulars().benchmark(), terms, run);
    track.benchmark = true;
    return track;
  }

  /** Takes the rates of cash from a market, if it has any. */
  public Track earning(MarketRules rules) {
    rates = rules.companions().cash().isEmpty() ? null : rules;
    return this;
  }

  /** Takes the backtest's events in order, {@link Event.Finished} last. */
  public void accept(Event event) {
    if (event instanceof Event.Scored scored) {
      score(scored);
    } else if (event instanceof Event.Decided decided) {
      decide(decided);
    } else if (event instanceof Event.Attributed attributed) {
      attribution = attributed.attribution();
    } else if (event instanceof Event.Finished finished) {
      metrics = finished.metrics();
    }
  }

  private void decide(Event.Decided decided) {
    if (decided.time() == Row.NO_TIME) {
      undated = decided;
    } else if (decided.metrics().status() == Status.OK) {
      // An allocator goes on deciding after ruin, with nothing left to trade.
      path.startAt(decided.time());
      drawdowns.startAt(decided.time());
      lastRow = decided.time();
      add(decided.time(), decided);
    }
  }

  private void add(long time, Event.Decided decided) {
    if (!benchmark) {
      decisions.add(time, decided);
    }
  }

  private void score(Event.Scored scored) {
    if (undated != null) {
      // Row 0 of a table of returns has no time, so it is drawn just before row 1.
      standInTime = scored.time() - 1;
      path.startAt(standInTime);
      add(standInTime, undated);
      undated = null;
    }
    path.add(
        scored.time(),
        scored.value(),
        rates == null ? 0 : rates.cashReturn(lastRow, scored.time(), terms.periodsPerYear()));
    lastRow = scored.time();
    years.add(scored.time(), scored.value());
    drawdowns.add(scored.time(), scored.value());
    if (run.dated()) {
      months.add(scored.time(), scored.value());
    }
  }

  String label() {
    return label;
  }

  long rows() {
    return path.rows();
  }

  /** Adds the labels of the times that this track draws. */
  void labelTimes(Map<Long, String> labels) {
    LongStream.concat(path.times(), decisions.times())
        .forEach(
            time ->
                labels.computeIfAbsent(
                    time, t -> run.timeLabel().apply(t == standInTime ? Row.NO_TIME : t)));
  }

  boolean isBenchmark() {
    return benchmark;
  }

  boolean walksForward() {
    return !benchmark && label.startsWith(WALK_FORWARD);
  }

  /** Whether a label or a SPEC names a benchmark that is shown the future. */
  static boolean usesHindsight(String label) {
    String name = label.split("[: ]", 2)[0];
    try {
      return !name.equals(WALK_FORWARD) && Grid.parse(name).usesHindsight();
    } catch (BadInputException notAnAllocator) {
      return false;
    }
  }

  void write(PageData json, long rollingRows) {
    Metrics last = metrics;
    if (last == null) {
      throw new IllegalStateException(label + " has not finished");
    }
    Figure[] figures = Figure.values();
    json.put("label", label)
        .put("status", last.status().toString())
        .put("hindsight", !benchmark && usesHindsight(label))
        .put("benchmark", benchmark)
        .put("walkForward", walksForward())
        .put("rowsPerPoint", (double) path.rowsPerPoint())
        .doubles("figures", figures.length, i -> last.get(figures[i]))
        .object(
            "extras",
            extras ->
                Metrics.Extra.of(List.of(terms))
                    .forEach(extra -> extras.put(extra.column(), last.get(extra))))
        .object("years", years::write)
        .object("decisions", decisions::write);
    path.write(json, rollingRows, terms);
    drawdowns.write(json.object("months", months::write), run.timeLabel());
    if (attribution != null) {
      double[] returns = attribution.returns();
      double[] risks = attribution.risks();
      json.floats("partReturns", returns.length, part -> returns[part] * run.periodsPerYear())
          .floats("partRisks", risks.length, part -> risks[part])
          .put("wealthWithoutCosts", attribution.wealthWithoutCosts());
    }
  }
}
