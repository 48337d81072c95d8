package io.streamfolio.input.meaning;

import io.streamfolio.BadInputException;
import io.streamfolio.input.cell.Stamp;
import io.streamfolio.input.load.Loader;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.LongUnaryOperator;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Joins the rows that stand for one week, month, quarter or year under different dates. */
final class Periods {
  /** Where in its periods a series has its dates. */
  private enum Style {
    END,
    /** Always the first day, as a period's name is read. */
    NAME,
    START,
    ANY
  }

  private enum Period {
    YEAR(12),
    QUARTER(3),
    MONTH(1),
    WEEK(0);

    private final int months;

    Period(int months) {
      this.months = months;
    }

    LocalDate start(LocalDate day) {
      return this == WEEK
          ? day.with(DayOfWeek.MONDAY)
          : LocalDate.of(day.getYear(), (day.getMonthValue() - 1) / months * months + 1, 1);
    }

    LocalDate next(LocalDate day) {
      return this == WEEK ? start(day).plusWeeks(1) : start(day).plusMonths(months);
    }

    Style style(LocalDate day) {
      long gone = ChronoUnit.DAYS.between(start(day), day);
      if (this == WEEK) {
        // A Sunday ends some vendors' weeks, and starts others'.
        return gone >= 3 && gone <= 5 ? Style.END : gone % 6 == 0 ? Style.START : Style.ANY;
      }
      return gone == 0
          ? Style.NAME
          : gone < 5
              ? Style.START
              : ChronoUnit.DAYS.between(day, next(day)) <= 7 ? Style.END : Style.ANY;
    }

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /** One instrument's dates, under one length of period. */
  private static final class Dates {
    final Map<Style, Integer> styles = new EnumMap<>(Style.class);
    @Nullable LocalDate last;
    int rows;

    Style style() {
      int names = styles.getOrDefault(Style.NAME, 0);
      if (5 * styles.getOrDefault(Style.END, 0) >= 4 * rows) {
        return Style.END;
      }
      return names == rows
          ? Style.NAME
          : 5 * (names + styles.getOrDefault(Style.START, 0)) >= 4 * rows ? Style.START : Style.ANY;
    }
  }

  private final Period period;
  private final Map<Integer, Dates> dates = new HashMap<>();

  /** The latest date in each period, by its start. */
  private final Map<LocalDate, LocalDate> labels = new HashMap<>();

  private boolean differ;
  private long adjacent;
  private long apart;

  private Periods(Period period) {
    this.period = period;
  }

  /**
   * The time of each row, if any is to change.
   *
   * @param dated gives the time that a stored one stands for
   */
  static Optional<LongUnaryOperator> find(Loader loader, LongUnaryOperator dated) {
    String align = loader.options.align;
    boolean auto = align.equals("auto");
    if (align.equals("none")
        || !loader.parts.get(0).timeline().dated()
        || (auto && loader.instruments.names().size() < 2)) {
      return Optional.empty();
    }
    List<Periods> open = new ArrayList<>();
    Arrays.stream(Period.values())
        .filter(each -> auto || align.equals(each.toString()))
        .forEach(each -> open.add(new Periods(each)));
    var unused =
        StoredTimes.forEach(
            loader,
            (id, stored) -> {
              long micros = dated.applyAsLong(stored);
              open.removeIf(
                  each ->
                      (!each.see(id, Midnights.day(micros)) || micros % Stamp.DAY != 0) && auto);
              return !open.isEmpty();
            });
    for (Periods found : open) {
      if (!auto || found.areJoinable(loader)) {
        loader.findings.note(
            "rows of one "
                + found.period
                + " are joined, under the latest of their dates (--align)");
        return Optional.of(found::label);
      }
    }
    return Optional.empty();
  }

  private long label(long micros) {
    LocalDate day = Midnights.day(micros);
    return labels.getOrDefault(period.start(day), day).toEpochDay() * Stamp.DAY;
  }

  /** Returns whether it is the instrument's only date in that period. */
  private boolean see(int instrument, LocalDate day) {
    Dates own = dates.computeIfAbsent(instrument, key -> new Dates());
    LocalDate last = own.last;
    LocalDate known = labels.put(period.start(day), day);
    differ |= known != null && !known.equals(day);
    if (!day.equals(last)) {
      boolean follows = last != null && period.next(last).equals(period.start(day));
      adjacent += follows ? 1 : 0;
      apart += last != null && !follows ? 1 : 0;
      own.rows++;
      own.last = day;
      own.styles.merge(period.style(day), 1, Integer::sum);
    }
    return last == null || last.equals(day) || !period.start(last).equals(period.start(day));
  }

  private boolean areJoinable(Loader loader) {
    // A series of a row or two shows no habit.
    Set<Style> styles =
        dates.values().stream()
            .filter(own -> own.rows >= 3)
            .map(Dates::style)
            .collect(Collectors.toSet());
    if (!differ || adjacent <= apart || styles.isEmpty() || styles.contains(Style.ANY)) {
      return false;
    } else if (styles.contains(Style.START) && styles.contains(Style.END)) {
      throw new BadInputException(
          "%s: some instruments have a row at the start of each %2$s, and others at its end. Give --align %2$s if they stand for the same %2$s, or --align none."
              .formatted(loader.parts.get(0).sheet().name(), period));
    }
    return period != Period.WEEK || !styles.contains(Style.START);
  }
}
