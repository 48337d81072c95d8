package io.streamfolio.input.reference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.streamfolio.BadInputException;
import io.streamfolio.SharedData;
import io.streamfolio.input.cell.Durations;
import io.streamfolio.market.calendar.BarGrid;
import io.streamfolio.market.calendar.TradingCalendar;
import io.streamfolio.market.calendar.TradingYear;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CalendarsTest {

  @TempDir Path folder;

  private final ReferenceFiles files = new ReferenceFiles(ZoneOffset.UTC, null);

  @ParameterizedTest
  @ValueSource(strings = {"XNYS", "XLON", "XETR", "XTKS"})
  void everySessionIsThePeers(String name) {
    TradingCalendar peer =
        files.calendar(SharedData.path("expected/peers/sessions/" + name + ".csv").toString());
    TradingCalendar ours = files.calendar(name);
    assertThat(peer.lastDay() - peer.firstDay()).isEqualTo(1460);
    for (long day = peer.firstDay(); day <= peer.lastDay(); day++) {
      assertThat(ours.on(day)).as(LocalDate.ofEpochDay(day).toString()).isEqualTo(peer.on(day));
    }
  }

  @ParameterizedTest
  @CsvSource({
    "XNYS, 2012-10-29",
    "XNYS, 2001-09-12",
    "XTKS, 2020-10-01",
    "XETR, 2017-10-31",
    "XLON, 2022-09-19"
  })
  void closuresOutsideTheRulesAreKnown(String name, LocalDate date) {
    assertThat(files.calendar(name).on(date.toEpochDay())).isEmpty();
  }

  /** State has these numbers, so a change would refuse a restart. */
  @ParameterizedTest
  @CsvSource({
    "XNYS, 1d, 252",
    "XNYS, 5m, 19656",
    "XLON, 1h, 2268",
    "XETR, 1d, 252",
    "XTKS, 1d, 244",
    "XTKS, 30m, 2684",
    "weekdays, 1d, 261",
    "always, 1d, 365",
    "always, 1m, 525600",
    "XNYS, 1w, 52",
    "XNYS, 1q, 4"
  })
  void aYearHasTheCalendarsBars(String name, String bar, double bars) {
    assertThat(
            TradingYear.bars(
                new BarGrid(Durations.parseBar(bar, "bar"), List.of(files.calendar(name)))))
        .isEqualTo(bars);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "2024-01-03,2024-01-03T16:00:00Z,2024-01-03T09:00:00Z | line 3: the times must rise",
        "2024-01-02,2024-01-02T17:00:00Z,2024-01-02T18:00:00Z | line 3: this session is listed"
            + " twice",
        "2024-01-03,2024-02-03T09:00:00Z,2024-02-03T16:00:00Z | line 3: these times are not",
        "2024-01-03,09:00,16:00                               | line 3: '09:00' is no time"
      })
  void aFaultySessionIsRefusedWithItsLine(String line, String message) throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("sessions.csv"),
            "session,open,close\n2024-01-02,2024-01-02T09:00:00Z,2024-01-02T16:00:00Z\n" + line);
    assertThatThrownBy(() -> files.calendar(file.toString()))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
  }
}
