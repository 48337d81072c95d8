package io.streamfolio.input.file;

import io.streamfolio.input.cell.Cells;
import io.streamfolio.input.cell.NumericTime;
import io.streamfolio.input.cell.Stamp;
import io.streamfolio.input.cell.Timeline;
import java.io.IOException;
import java.math.BigDecimal;
import java.time.LocalTime;
import java.time.format.DateTimeFormatter;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.CellType;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Row;
import org.dhatim.fastexcel.reader.SheetVisibility;
import org.jspecify.annotations.Nullable;

/** The rows of an xlsx sheet. Dates and percentages are spelled out, as a user sees them. */
final class WorkbookRows implements Rows {
  static final FileFormat FORMAT =
      new FileFormat(
          "row",
          List.of(".xlsx", ".xlsm"),
          start -> start.contains("\n[Content_Types].xml\n"),
          true,
          (source, options, findings) -> sheets(source));

  private enum Style {
    NUMBER,
    DATE,
    PERCENT
  }

  private static final int DAYS_FROM_1900_TO_1904 = 1462;

  private final Source source;
  private final ReadableWorkbook workbook;
  private final Iterator<Row> rows;
  private final Map<Integer, Style> styles = new HashMap<>();
  private final Cells cells = new Cells();
  private @Nullable Row waiting;

  private WorkbookRows(Source source, int sheet) throws IOException {
    this.source = source;
    workbook = open(source);
    try {
      rows = workbook.getSheet(sheet).orElseThrow().openStream().iterator();
    } catch (IOException | RuntimeException e) {
      workbook.close();
      throw e;
    }
  }

  private static ReadableWorkbook open(Source source) throws IOException {
    return new ReadableWorkbook(source.path().toFile(), new ReadingOptions(true, true));
  }

  /** The visible sheets. */
  private static List<Sheet> sheets(Source source) {
    try (ReadableWorkbook workbook = open(source)) {
      return workbook
          .getSheets()
          .filter(sheet -> sheet.getVisibility() == SheetVisibility.VISIBLE)
          .map(sheet -> sheet(source, sheet.getName(), sheet.getIndex()))
          .toList();
    } catch (IOException | RuntimeException e) {
      throw Source.unreadable(source.name(), e);
    }
  }

  private static Sheet sheet(Source source, String name, int index) {
    return new Sheet(
        source,
        name,
        Sheet.NO_DELIMITER,
        () -> {
          try {
            return new WorkbookRows(source, index);
          } catch (IOException | RuntimeException e) {
            throw Source.unreadable(source.name(), e);
          }
        });
  }

  @Override
  public @Nullable Cells next() {
    try {
      if (waiting == null) {
        if (!rows.hasNext()) {
          return null;
        }
        waiting = rows.next();
      }
      cells.begin(cells.line() + 1);
      if (waiting.getRowNum() <= cells.line()) {
        for (int i = 0; i < waiting.getCellCount(); i++) {
          add(waiting.getCell(i));
        }
        waiting = null;
      }
      return cells;
    } catch (RuntimeException e) {
      throw Source.unreadable(source.name() + ", after row " + cells.line() + ",", e);
    }
  }

  private void add(@Nullable Cell cell) {
    if (cell == null) {
      cells.add("", false);
    } else if (cell.getValue() instanceof BigDecimal number) {
      cells.add(spell(number, style(cell)), true);
    } else if (cell.getValue() == null && cell.getFormula() != null && cell.getRawValue() == null) {
      // Never calculated, which is not the same as missing.
      cells.add("=" + cell.getFormula(), false);
    } else if (cell.getType() == CellType.ERROR) {
      cells.add(Objects.toString(cell.getRawValue(), "#N/A"), false);
    } else {
      cells.add(Objects.toString(cell.getValue(), ""), false);
    }
  }

  private String spell(BigDecimal number, Style style) {
    double days = number.doubleValue();
    if (style == Style.PERCENT) {
      return number.scaleByPowerOfTen(2) + "%";
    } else if (style == Style.NUMBER || days < 0 || days > 1e6) {
      return number.toString();
    } else if (days < 1) {
      long millis = Math.round(days * Timeline.DAY_MILLIS) % Timeline.DAY_MILLIS;
      return DateTimeFormatter.ISO_LOCAL_TIME.format(LocalTime.ofNanoOfDay(millis * 1_000_000));
    }
    days += workbook.isDate1904() ? DAYS_FROM_1900_TO_1904 : 0;
    return Stamp.dateTime(NumericTime.excelMicros(days)).toString();
  }

  private Style style(Cell cell) {
    Integer id = cell.getDataFormatId();
    return id == null
        ? Style.NUMBER
        : styles.computeIfAbsent(id, key -> style(key, cell.getDataFormatString()));
  }

  private static Style style(int id, @Nullable String format) {
    // Colours, currencies and quoted or escaped text say nothing about the kind of number.
    String code =
        Objects.toString(format, "")
            .replaceAll("\\[[^]]*]|\"[^\"]*\"|[\\\\_*].", "")
            .toLowerCase(Locale.ROOT);
    if (id == 9 || id == 10 || code.contains("%")) {
      return Style.PERCENT;
    }
    boolean builtIn = (id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 45 && id <= 58);
    return (builtIn && id != 48 && id != 49) || code.matches("[^#]*[ymdh][^#]*")
        ? Style.DATE
        : Style.NUMBER;
  }

  @Override
  public void close() {
    try {
      workbook.close();
    } catch (IOException e) {
      throw Source.unreadable(source.name(), e);
    }
  }
}
