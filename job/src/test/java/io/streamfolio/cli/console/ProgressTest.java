package io.streamfolio.cli.console;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;

class ProgressTest {
  @Test
  void keepsQuietAtFirstAndThenGivesTheRateAndTheTimeLeft() {
    StringWriter err = new StringWriter();
    AtomicLong seconds = new AtomicLong();
    Progress progress =
        new Progress(
            new PrintWriter(err), 1_000_000, 10, "backtests", () -> seconds.get() * 1_000_000_000);
    for (long second : new long[] {1, 10, 11, 40}) {
      seconds.set(second);
      progress.accept(second * 12_500);
    }
    assertThat(err.toString().lines())
        .containsExactly(
            " 12%  1,250 backtests/s  1:10 left", " 50%  1,250 backtests/s  0:40 left");
  }

  @Test
  void forgetsASlowStart() {
    StringWriter err = new StringWriter();
    AtomicLong seconds = new AtomicLong();
    Progress progress =
        new Progress(new PrintWriter(err), 1000, 1, "rows", () -> seconds.get() * 1_000_000_000);
    for (long[] report : new long[][] {{1, 1}, {4, 100}, {5, 200}, {9, 600}}) {
      seconds.set(report[0]);
      progress.accept(report[1]);
    }
    assertThat(err.toString().lines()).last().isEqualTo(" 60%  100 rows/s  0:04 left");
  }
}
