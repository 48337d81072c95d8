package io.streamfolio.input.audit;

import io.streamfolio.accounting.Values;
import io.streamfolio.input.cell.Timeline;
import io.streamfolio.input.load.BarConsumer;
import io.streamfolio.input.option.Findings;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** Looks over every bar once, for what a user should know before trusting a result. */
public final class Audit implements BarConsumer {
  private static final int NAMED = 12;

  private final List<String> names;
  private final boolean dated;
  private final InstrumentAudit[] histories;
  private final Spacing spacing = new Spacing();
  private long emptyBars;
  private long firstEmpty;

  public Audit(List<String> names, Values values, boolean dated) {
    this.names = names;
    this.dated = dated;
    histories = new InstrumentAudit[names.size()];
    Arrays.setAll(histories, j -> new InstrumentAudit(values, dated));
  }

  /** The number of values in a bar, counted up to two. */
  public static int fewValues(double[] bar) {
    int count = 0;
    for (int j = 0; j < bar.length && count < 2; j++) {
      count += Double.isNaN(bar[j]) ? 0 : 1;
    }
    return count;
  }

  @Override
  public void accept(long time, double[] bar) {
    int count = fewValues(bar);
    if (count == 0) {
      firstEmpty = emptyBars++ == 0 ? time : firstEmpty;
      return;
    }
    for (int j = 0; j < bar.length; j++) {
      if (!Double.isNaN(bar[j])) {
        histories[j].add(spacing.rows(), time, bar[j]);
        histories[j].shared += count - 1;
      }
    }
    spacing.add(time);
  }

  public Spacing spacing() {
    return spacing;
  }

  public Timeline timeline() {
    return !dated ? Timeline.ROWS : spacing.hasOnlyMidnights() ? Timeline.DATES : Timeline.INSTANTS;
  }

  /** Whether instruments trade in the same period, but seldom have a time in common. */
  public boolean isStaggered() {
    List<InstrumentAudit> present =
        Arrays.stream(histories)
            .filter(history -> history.values > 0)
            .sorted(Comparator.comparingLong(history -> history.first))
            .toList();
    return present.stream().allMatch(history -> 2 * history.shared < history.values)
        && IntStream.range(1, present.size())
            .anyMatch(i -> present.get(i).first < present.get(i - 1).last);
  }

  public List<Coverage> coverage() {
    List<Coverage> coverage = new ArrayList<>();
    for (int j = 0; j < histories.length; j++) {
      InstrumentAudit own = histories[j];
      coverage.add(
          new Coverage(
              names.get(j), own.values, own.first, own.last, own.gaps, own.suspects(timeline())));
    }
    return List.copyOf(coverage);
  }

  public void warn(Findings findings) {
    warnOfSuspects(findings);
    Timeline timeline = timeline();
    List<String> gaps = new ArrayList<>();
    List<String> empty = new ArrayList<>();
    List<String> late = new ArrayList<>();
    List<String> early = new ArrayList<>();
    for (int j = 0; j < histories.length; j++) {
      InstrumentAudit own = histories[j];
      String name = names.get(j);
      if (own.values == 0) {
        empty.add(name);
        continue;
      }
      if (own.gaps > 0) {
        gaps.add(name + " (" + own.gaps + ", first after " + timeline.label(own.beforeGap) + ")");
      }
      if (own.first > spacing.first()) {
        late.add(name + " (" + timeline.label(own.first) + ")");
      }
      if (own.last < spacing.last()) {
        early.add(name + " (" + timeline.label(own.last) + ")");
      }
    }
    warn(findings, "gaps, where a missing price is carried forward and the return is 0: ", gaps);
    warn(findings, "no value at all, so never held: ", empty);
    warn(findings, "start late, and are held only after --min-history bars: ", late);
    warn(findings, "end early, and are dropped after --stale-after bars: ", early);
    if (emptyBars > 0) {
      findings.warn(
          "skipped %s in which every value is missing; the first such gap is at %s"
              .formatted(Findings.count(emptyBars, "row"), timeline.label(firstEmpty)));
    }
    spacing.warn(timeline, findings);
  }

  private static void warn(Findings findings, String text, List<String> items) {
    if (!items.isEmpty()) {
      findings.warn(text + Findings.some(items, 5));
    }
  }

  private void warnOfSuspects(Findings findings) {
    List<Coverage> coverage = coverage();
    List<Coverage> suspect =
        IntStream.range(0, histories.length)
            .boxed()
            .sorted(Comparator.comparingInt(j -> histories[j].rank()))
            .map(coverage::get)
            .filter(one -> !one.suspects().isEmpty())
            .toList();
    suspect.stream().limit(NAMED).forEach(one -> findings.warn(one.describeSuspects()));
    warn(
        findings,
        "more suspect values, which inspect lists: ",
        suspect.stream().skip(NAMED).map(Coverage::instrument).toList());
  }
}
