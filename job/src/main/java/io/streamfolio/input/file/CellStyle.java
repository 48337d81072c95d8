package io.streamfolio.input.file;

import io.streamfolio.input.cell.NumericTime;
import io.streamfolio.input.cell.Stamp;
import io.streamfolio.input.cell.Timeline;
import java.math.BigDecimal;
import java.time.LocalTime;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** What a spreadsheet's number format makes of a number. */
enum CellStyle {
  NUMBER,
  DATE,
  PERCENT;

  static CellStyle of(int id, @Nullable String format) {
    // Colours, currencies and quoted or escaped text say nothing about the kind of number.
    String code =
        Objects.toString(format, "")
            .replaceAll("\\[[^]]*]|\"[^\"]*\"|[\\\\_*].", "")
            .toLowerCase(Locale.ROOT);
    if (id == 9 || id == 10 || code.contains("%")) {
      return PERCENT;
    }
    boolean builtIn = (id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 45 && id <= 58);
    return (builtIn && id != 48 && id != 49) || code.matches("[^#]*[ymdh][^#]*") ? DATE : NUMBER;
  }

  /** Dates and percentages are spelled out, as a user sees them. */
  String spell(BigDecimal number, boolean from1904) {
    double days = number.doubleValue();
    if (this == PERCENT) {
      return number.scaleByPowerOfTen(2) + "%";
    } else if (this == NUMBER || days < 0 || days > 1e6) {
      return number.toString();
    } else if (days < 1) {
      long millis = Math.round(days * Timeline.DAY_MILLIS) % Timeline.DAY_MILLIS;
      return DateTimeFormatter.ISO_LOCAL_TIME.format(LocalTime.ofNanoOfDay(millis * 1_000_000));
    }
    return Stamp.dateTime(
            NumericTime.excelMicros(from1904 ? NumericTime.EXCEL_1904.toExcel(days) : days))
        .toString();
  }
}
