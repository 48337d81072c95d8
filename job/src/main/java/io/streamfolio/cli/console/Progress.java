package io.streamfolio.cli.console;

import java.io.PrintWriter;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Locale;
import java.util.function.LongConsumer;
import java.util.function.LongSupplier;

/** Shows how far a long run is, with its rate and the time left. A short run shows nothing. */
public final class Progress implements LongConsumer, AutoCloseable {
  private static final double QUIET_SECONDS = 2;
  private static final double SECONDS_BETWEEN_LINES = 5;

  private record Report(double seconds, long done) {}

  private final PrintWriter err;
  private final long total;
  private final double perUnit;
  private final String unit;
  private final LongSupplier nanos;
  private final long start;

  /** The launcher says whether a line can be redrawn; Java cannot tell for standard error. */
  private final boolean terminal = Boolean.getBoolean("streamfolio.terminal");

  /** The pace is that of the latest reports, because the start is slow while the JVM warms up. */
  private final Deque<Report> recent = new ArrayDeque<>();

  private double next = QUIET_SECONDS;
  private boolean drawn;

  /** Progress towards {@code total}, with a rate in units of which each counts {@code perUnit}. */
  public Progress(PrintWriter err, long total, double perUnit, String unit, LongSupplier nanos) {
    this.err = err;
    this.total = total;
    this.perUnit = perUnit;
    this.unit = unit;
    this.nanos = nanos;
    start = nanos.getAsLong();
  }

  @Override
  public void accept(long done) {
    double seconds = (nanos.getAsLong() - start) / 1e9;
    if (done <= 0) {
      return;
    }
    // After a restart from a checkpoint, the count goes back.
    recent.removeIf(report -> report.done > done);
    recent.addLast(new Report(seconds, done));
    while (recent.size() > 2 && recent.getFirst().seconds < seconds / 2) {
      recent.removeFirst();
    }
    Report since = recent.getFirst();
    if (seconds < next || since.done == done) {
      return;
    }
    double pace = (done - since.done) / (seconds - since.seconds);
    double share = Math.min(1, (double) done / total);
    long left = Math.round(Math.max(0, total - done) / pace);
    double rate = pace / perUnit;
    String line =
        String.format(
            Locale.ROOT,
            rate < 100 ? "%3.0f%%  %.1f %s/s  %d:%02d left" : "%3.0f%%  %,.0f %s/s  %d:%02d left",
            Math.floor(100 * share),
            rate,
            unit,
            left / 60,
            left % 60);
    if (terminal) {
      err.print("\r" + line + "\u001b[K");
      drawn = true;
    } else {
      err.println(line);
      next = seconds + SECONDS_BETWEEN_LINES;
    }
    err.flush();
  }

  @Override
  public void close() {
    if (drawn) {
      err.print("\r\u001b[K");
      err.flush();
    }
  }
}
