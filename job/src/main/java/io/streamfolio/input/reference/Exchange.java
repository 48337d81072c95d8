package io.streamfolio.input.reference;

import static java.time.DayOfWeek.FRIDAY;
import static java.time.DayOfWeek.THURSDAY;

import com.opengamma.strata.basics.ReferenceData;
import com.opengamma.strata.basics.date.HolidayCalendar;
import com.opengamma.strata.basics.date.HolidayCalendarId;
import com.opengamma.strata.basics.date.HolidayCalendarIds;
import io.streamfolio.market.calendar.Hours;
import io.streamfolio.market.calendar.TradingCalendar;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.temporal.TemporalAdjusters;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The exchanges that are known by name. Their holidays are Strata's, and their hours are here. */
enum Exchange {
  XNYS("America/New_York", 2000),
  XLON("Europe/London", 2000),
  /** Until November 2003 it traded into the evening. */
  XETR("Europe/Berlin", 2004),
  /** Until 2009 the year's first and last sessions were half days. */
  XTKS("Asia/Tokyo", 2010);

  private static final int LAST_YEAR = 2030;

  /** Whit Mondays, Unity Days and one Reformation Day, on which Xetra otherwise trades. */
  private static final Set<LocalDate> XETRA_CLOSURES =
      dates(
          "2007-05-28 2014-10-03 2015-05-25 2016-05-16 2016-10-03 2017-06-05 2017-10-03 2017-10-31"
              + " 2018-05-21 2018-10-03 2019-06-10 2019-10-03 2020-06-01 2021-05-24");

  private static final Set<LocalDate> NEW_YORK_HALF_DAYS = dates("2002-07-05 2003-12-26");
  private static final LocalDate TOKYO_SHORTER_BREAK = LocalDate.of(2011, 11, 21);
  private static final LocalDate TOKYO_LATER_CLOSE = LocalDate.of(2024, 11, 5);

  private final String zone;
  private final int firstYear;

  Exchange(String zone, int firstYear) {
    this.zone = zone;
    this.firstYear = firstYear;
  }

  private static Set<LocalDate> dates(String list) {
    return Stream.of(list.split(" ")).map(LocalDate::parse).collect(Collectors.toUnmodifiableSet());
  }

  TradingCalendar calendar() {
    HolidayCalendarId id =
        switch (this) {
          case XNYS -> HolidayCalendarIds.NYSE;
          case XLON -> HolidayCalendarIds.GBLO;
          case XETR -> HolidayCalendarIds.EUTA;
          case XTKS -> HolidayCalendarIds.JPTO;
        };
    HolidayCalendar holidays = id.resolve(ReferenceData.standard());
    Predicate<LocalDate> open = date -> holidays.isBusinessDay(date) && !isAlsoClosed(date);
    ZoneId local = ZoneId.of(zone);
    long first = LocalDate.of(firstYear, 1, 1).toEpochDay();
    long last = LocalDate.of(LAST_YEAR, 12, 31).toEpochDay();
    List<Hours> hours = new ArrayList<>();
    for (long day = first; day <= last; day++) {
      LocalDate date = LocalDate.ofEpochDay(day);
      int[] clock = open.test(date) ? clock(date, open) : new int[0];
      for (int i = 0; i < clock.length; i += 2) {
        hours.add(new Hours(day, millis(date, clock[i], local), millis(date, clock[i + 1], local)));
      }
    }
    return new TradingCalendar(name(), first, last, hours);
  }

  private static long millis(LocalDate date, int clock, ZoneId zone) {
    return date.atTime(clock / 100, clock % 100).atZone(zone).toInstant().toEpochMilli();
  }

  /** What Strata lacks: a hurricane's first day, an outage, and Xetra's own holidays. */
  private boolean isAlsoClosed(LocalDate date) {
    return switch (this) {
      case XNYS -> date.equals(LocalDate.of(2012, 10, 29));
      case XLON -> false;
      case XETR -> isOn(date, 12, 24) || isOn(date, 12, 31) || XETRA_CLOSURES.contains(date);
      case XTKS -> date.equals(LocalDate.of(2020, 10, 1));
    };
  }

  /** Each open and close, as hours and minutes. */
  private int[] clock(LocalDate date, Predicate<LocalDate> open) {
    return switch (this) {
      case XNYS -> new int[] {930, isHalfDayInNewYork(date) ? 1300 : 1600};
      case XLON ->
          new int[] {800, isLastBy(date, 24, open) || isLastBy(date, 31, open) ? 1230 : 1630};
      case XETR ->
          new int[] {900, date.getYear() >= 2010 && isLastBy(date, 31, open) ? 1400 : 1730};
      case XTKS ->
          new int[] {
            900,
            date.isBefore(TOKYO_SHORTER_BREAK) ? 1100 : 1130,
            1230,
            date.isBefore(TOKYO_LATER_CLOSE) ? 1500 : 1530
          };
    };
  }

  private static boolean isHalfDayInNewYork(LocalDate date) {
    LocalDate thanksgiving =
        LocalDate.of(date.getYear(), 11, 1).with(TemporalAdjusters.dayOfWeekInMonth(4, THURSDAY));
    return date.equals(thanksgiving.with(TemporalAdjusters.next(FRIDAY)))
        || isOn(date, 12, 24)
        || (isOn(date, 7, 3) && date.getYear() != 2002)
        || NEW_YORK_HALF_DAYS.contains(date);
  }

  /** Whether no session follows this one up to a day of December. */
  private static boolean isLastBy(LocalDate date, int dayOfDecember, Predicate<LocalDate> open) {
    LocalDate after = LocalDate.of(date.getYear(), 12, dayOfDecember).plusDays(1);
    return date.isBefore(after) && date.plusDays(1).datesUntil(after).noneMatch(open);
  }

  private static boolean isOn(LocalDate date, int month, int day) {
    return date.getMonthValue() == month && date.getDayOfMonth() == day;
  }
}
