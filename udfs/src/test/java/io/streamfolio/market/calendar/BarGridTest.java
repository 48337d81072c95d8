package io.streamfolio.market.calendar;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;

class BarGridTest {

  private static long at(String time) {
    return Instant.parse("2024-" + time + "Z").toEpochMilli();
  }

  private static Hours hours(String date, String open, String close) {
    return new Hours(Period.day(at(date + "T00:00:00")), at(open + ":00"), at(close + ":00"));
  }

  /** Its sessions open on the evening before, and the month's last weekday is a holiday. */
  private static final TradingCalendar SYDNEY =
      new TradingCalendar(
          "test",
          Period.day(at("03-25T00:00:00")),
          Period.day(at("04-02T00:00:00")),
          List.of(
              hours("03-27", "03-26T23:00", "03-27T05:00"),
              hours("03-28", "03-27T23:00", "03-28T05:00"),
              hours("04-02", "04-01T23:00", "04-02T05:00")));

  private static BarGrid grid(BarSize size) {
    return new BarGrid(size, List.of(SYDNEY));
  }

  @Test
  void aDailyBarIsItsSessionWithTheClosingPrice() {
    BarGrid days = grid(BarSize.DAY);
    for (String time : List.of("03-27T23:00:00", "03-28T05:00:00")) {
      BarGrid.Span bar = requireNonNull(days.place(at(time), SYDNEY));
      assertThat(bar.start()).isEqualTo(at("03-28T00:00:00"));
      assertThat(bar.end()).isEqualTo(at("03-28T05:00:00.001"));
    }
    assertThat(days.place(at("03-28T05:00:00.001"), SYDNEY)).isNull();
    assertThat(days.firstEndingAfter(at("03-27T06:00:00")).start()).isEqualTo(at("03-28T00:00:00"));
    assertThat(days.nextDay(at("03-28T00:00:00"))).isEqualTo(Period.day(at("04-02T00:00:00")));
  }

  @Test
  void theClosingPriceIsInTheLastShortBarWhichAloneLooksToTheNextSession() {
    BarGrid hours = grid(BarSize.of(3_600_000));
    assertThat(requireNonNull(hours.place(at("03-28T05:00:00"), SYDNEY)).start())
        .isEqualTo(at("03-28T04:00:00"));
    assertThat(hours.day(at("03-27T23:00:00"))).isEqualTo(Period.day(at("03-28T00:00:00")));
    assertThat(hours.nextDay(at("03-28T03:00:00"))).isEqualTo(Period.day(at("03-28T00:00:00")));
    assertThat(hours.nextDay(at("03-28T04:00:00"))).isEqualTo(Period.day(at("04-02T00:00:00")));
  }

  @Test
  void theClockCompletesABarOnlyOnceItsTradingIsOver() {
    BarGrid days = grid(BarSize.DAY);
    assertThat(days.completeAfter(at("03-27T01:00:00"), at("03-27T04:59:00"))).isEmpty();
    assertThat(days.completeAfter(at("03-27T01:00:00"), at("12-01T00:00:00")))
        .hasValue(at("03-27T05:00:00.001"));
    assertThat(days.completeAfter(at("03-27T06:00:00"), at("12-01T00:00:00")))
        .hasValue(at("03-27T06:00:00"));
  }

  @Test
  void periodsStartOnMondaysAndFirsts() {
    long leapDay = at("02-29T12:00:00");
    assertThat(BarSize.of(Period.WEEK).start(leapDay)).isEqualTo(at("02-26T00:00:00"));
    assertThat(BarSize.of(Period.MONTH).end(leapDay)).isEqualTo(at("03-01T00:00:00"));
    assertThat(BarSize.of(Period.QUARTER).end(leapDay)).isEqualTo(at("04-01T00:00:00"));
    assertThat(BarSize.of(Period.WEEK).start(-1)).isEqualTo(-3 * Period.DAY_MILLIS);
  }

  @Test
  void aPeriodWhoseLastRowNeverCameEndsOnTheNext() {
    PeriodMarks marks = new PeriodMarks();
    int end = Period.MONTH.mark(true);
    assertThat(marks.next(29, 30) & end).isZero();
    assertThat(marks.next(31, 32) & end).isEqualTo(end);
    assertThat(marks.next(32, 33) & end).isZero();
  }
}
