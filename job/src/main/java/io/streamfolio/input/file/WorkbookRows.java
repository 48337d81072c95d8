package io.streamfolio.input.file;

import io.streamfolio.input.cell.Cells;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.CellType;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Row;
import org.dhatim.fastexcel.reader.SheetVisibility;
import org.jspecify.annotations.Nullable;

/** The rows of an xlsx sheet. */
final class WorkbookRows implements Rows {
  static final FileFormat FORMAT =
      new FileFormat(
          "row",
          List.of(".xlsx", ".xlsm"),
          start -> start.contains("\n[Content_Types].xml\n"),
          true,
          (source, options, findings) -> sheets(source));

  private final Source source;
  private final ReadableWorkbook workbook;
  private final Iterator<Row> rows;
  private final Map<Integer, CellStyle> styles = new HashMap<>();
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
          .map(sheet -> sheet(source, sheet.getName(), sheet.getIndex(), workbook.isDate1904()))
          .toList();
    } catch (IOException | RuntimeException e) {
      throw Source.unreadable(source.name(), e);
    }
  }

  private static Sheet sheet(Source source, String name, int index, boolean from1904) {
    return new Sheet(
        source,
        name,
        Sheet.NO_DELIMITER,
        from1904,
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
      cells.add(style(cell).spell(number, workbook.isDate1904()), true);
    } else if (cell.getValue() == null && cell.getFormula() != null && cell.getRawValue() == null) {
      // Never calculated, which is not the same as missing.
      cells.add("=" + cell.getFormula(), false);
    } else if (cell.getType() == CellType.ERROR) {
      cells.add(Objects.toString(cell.getRawValue(), "#N/A"), false);
    } else {
      cells.add(Objects.toString(cell.getValue(), ""), false);
    }
  }

  private CellStyle style(Cell cell) {
    Integer id = cell.getDataFormatId();
    return id == null
        ? CellStyle.NUMBER
        : styles.computeIfAbsent(id, key -> CellStyle.of(key, cell.getDataFormatString()));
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
