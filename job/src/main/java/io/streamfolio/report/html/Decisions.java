package io.streamfolio.report.html;

import io.streamfolio.accounting.Event;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** A backtest's weights, turnover and diagnostics, at a chart's resolution. */
final class Decisions {
  /** A wide universe keeps fewer decisions, so that it holds about this many weights. */
  private static final int WEIGHTS_KEPT = 60_000;

  private static final int FEWEST = 64;
  private static final int MOST = 512;

  /** Colours can tell this many instruments apart. Of more, the largest half as many are drawn. */
  private static final int NAMED = 30;

  /** Consecutive decisions: the last of them, and the turnover of all but the opening trade. */
  @SuppressWarnings("ArrayRecordComponent")
  private record Span(
      long time, double[] weights, Map<String, Double> diagnostics, double turnover, int trades) {
    Span then(Span next) {
      return new Span(
          next.time,
          next.weights,
          next.diagnostics,
          turnover + next.turnover,
          trades + next.trades);
    }
  }

  private final Buckets<Span> buckets;
  private final double[] summedSizes;
  private boolean opened;

  Decisions(int instruments) {
    int capacity = Math.max(FEWEST, Math.min(MOST, WEIGHTS_KEPT / Math.max(1, instruments)));
    buckets = new Buckets<>(capacity, Span::then);
    summedSizes = new double[instruments];
  }

  void add(long time, Event.Decided decision) {
    double turnover = 0;
    for (int j = 0; j < summedSizes.length; j++) {
      summedSizes[j] += Math.abs(decision.weights()[j]);
      turnover += opened ? Math.abs(decision.trades()[j]) : 0;
    }
    buckets.add(
        new Span(time, decision.weights(), decision.diagnostics(), turnover, opened ? 1 : 0));
    opened = true;
  }

  LongStream times() {
    return buckets.toList().stream().mapToLong(Span::time);
  }

  void write(PageData json) {
    List<Span> spans = buckets.toList();
    int count = spans.size();
    Set<String> tuned = new TreeSet<>();
    spans.forEach(span -> tuned.addAll(span.diagnostics().keySet()));
    json.put("perPoint", (double) buckets.width())
        .doubles("times", count, i -> (double) spans.get(i).time())
        .floats("turnover", count, i -> spans.get(i).turnover() / spans.get(i).trades())
        .floats("latest", opened ? summedSizes.length : 0, j -> spans.get(count - 1).weights()[j])
        .objects(
            "diagnostics",
            tuned,
            (name, series) ->
                series
                    .put("name", name)
                    .doubles(
                        "values",
                        count,
                        i -> spans.get(i).diagnostics().getOrDefault(name, Double.NaN)));
    writeWeights(spans, json);
  }

  private void writeWeights(List<Span> spans, PageData json) {
    List<Integer> bySize =
        IntStream.range(0, summedSizes.length)
            .boxed()
            .sorted(Comparator.comparingDouble(j -> -summedSizes[j]))
            .toList();
    int named = bySize.size() <= NAMED ? bySize.size() : NAMED / 2;
    int[] others = bySize.stream().skip(named).mapToInt(j -> j).toArray();
    json.objects(
            "weights",
            new TreeSet<>(bySize.subList(0, named)),
            (j, series) ->
                series
                    .put("instrument", j)
                    .floats("values", spans.size(), i -> spans.get(i).weights()[j]))
        .floats("otherLong", spans.size(), i -> side(spans.get(i).weights(), others, 1))
        .floats("otherShort", spans.size(), i -> side(spans.get(i).weights(), others, -1));
  }

  private static double side(double[] weights, int[] instruments, int sign) {
    double sum = 0;
    for (int j : instruments) {
      sum += weights[j] * sign > 0 ? weights[j] : 0;
    }
    return sum;
  }
}
