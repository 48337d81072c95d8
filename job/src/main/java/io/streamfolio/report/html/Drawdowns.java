package io.streamfolio.report.html;

import io.streamfolio.accounting.Row;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.LongFunction;

/** The deepest falls of wealth, each from a peak until that is regained. */
final class Drawdowns {
  private static final int KEPT = 5;

  /** Times are those of rows; an unfinished one has no recovery. */
  private record Fall(double ofPeak, long peak, long trough, OptionalLong recovery, long rows) {}

  private final List<Fall> deepest = new ArrayList<>();
  private double ofPeak = 1;
  private double lowest = 1;
  private long peak = Row.NO_TIME;
  private long trough;
  private long rows;

  /** Notes when wealth was 1. */
  void startAt(long time) {
    peak = peak == Row.NO_TIME && rows == 0 ? time : peak;
  }

  void add(long time, double value) {
    ofPeak *= Math.max(0, 1 + value);
    rows++;
    if (ofPeak >= 1) {
      if (lowest < 1) {
        keep(deepest, new Fall(lowest, peak, trough, OptionalLong.of(time), rows));
      }
      ofPeak = 1;
      lowest = 1;
      peak = time;
      rows = 0;
    } else if (ofPeak < lowest) {
      lowest = ofPeak;
      trough = time;
    }
  }

  private static void keep(List<Fall> falls, Fall fall) {
    falls.add(fall);
    falls.sort(Comparator.comparingDouble(Fall::ofPeak));
    falls.subList(Math.min(KEPT, falls.size()), falls.size()).clear();
  }

  void write(PageData json, LongFunction<String> label) {
    List<Fall> falls = new ArrayList<>(deepest);
    if (lowest < 1) {
      keep(falls, new Fall(lowest, peak, trough, OptionalLong.empty(), rows));
    }
    json.objects(
        "drawdowns",
        falls,
        (fall, members) ->
            members
                .put("depth", fall.ofPeak - 1)
                .put("peak", label.apply(fall.peak))
                .put("trough", label.apply(fall.trough))
                .put(
                    "recovery",
                    fall.recovery.isPresent() ? label.apply(fall.recovery.getAsLong()) : "")
                .put("rows", (double) fall.rows));
  }
}
