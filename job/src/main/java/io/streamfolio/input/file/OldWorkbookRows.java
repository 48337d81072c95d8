package io.streamfolio.input.file;

import io.streamfolio.BadInputException;
import io.streamfolio.input.cell.Cells;
import java.io.EOFException;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.poi.EncryptedDocumentException;
import org.apache.poi.hssf.OldExcelFormatException;
import org.apache.poi.hssf.usermodel.HSSFCell;
import org.apache.poi.hssf.usermodel.HSSFCellStyle;
import org.apache.poi.hssf.usermodel.HSSFRow;
import org.apache.poi.hssf.usermodel.HSSFSheet;
import org.apache.poi.hssf.usermodel.HSSFWorkbook;
import org.apache.poi.poifs.filesystem.POIFSFileSystem;
import org.apache.poi.ss.usermodel.CellType;
import org.apache.poi.ss.usermodel.SheetVisibility;
import org.jspecify.annotations.Nullable;

/** The rows of an xls sheet. The format has no way to read less than the whole workbook. */
final class OldWorkbookRows implements Rows {
  static final FileFormat FORMAT =
      new FileFormat(
          "row",
          List.of(".xls"),
          start -> start.startsWith("\320\317\021\340"),
          true,
          (source, options, findings) -> sheets(source));

  private final Source source;
  private final HSSFSheet sheet;
  private final boolean from1904;
  private final Map<Short, CellStyle> styles = new HashMap<>();
  private final Cells cells = new Cells();

  private OldWorkbookRows(Source source, HSSFSheet sheet, boolean from1904) {
    this.source = source;
    this.sheet = sheet;
    this.from1904 = from1904;
  }

  /** The visible sheets. */
  private static List<Sheet> sheets(Source source) {
    if (source.path().toFile().length() > Bounds.OLD_WORKBOOK_BYTES) {
      throw new BadInputException(
          "%s is beyond the limit of %s MB for an xls workbook. Save it as xlsx or CSV."
              .formatted(source.name(), Bounds.OLD_WORKBOOK_BYTES >> 20));
    }
    try (POIFSFileSystem file = new POIFSFileSystem(source.path().toFile(), true)) {
      requireWhole(file, source.path().toFile().length());
      HSSFWorkbook workbook = new HSSFWorkbook(file.getRoot(), false);
      boolean from1904 = workbook.getInternalWorkbook().isUsing1904DateWindowing();
      return IntStream.range(0, workbook.getNumberOfSheets())
          .filter(index -> workbook.getSheetVisibility(index) == SheetVisibility.VISIBLE)
          .mapToObj(workbook::getSheetAt)
          .map(
              sheet ->
                  new Sheet(
                      source,
                      sheet.getSheetName(),
                      Sheet.NO_DELIMITER,
                      from1904,
                      () -> new OldWorkbookRows(source, sheet, from1904)))
          .toList();
    } catch (EncryptedDocumentException | OldExcelFormatException e) {
      throw new BadInputException(
          source.name()
              + " is protected by a password, or from Excel 95 or before. Save it as xlsx or CSV.",
          e);
    } catch (IOException | RuntimeException | OutOfMemoryError e) {
      throw Source.unreadable(source.name(), e);
    }
  }

  /** The library reads zeros where a last block is cut short. */
  private static void requireWhole(POIFSFileSystem file, long length) throws IOException {
    if (length % file.getBigBlockSize() != 0) {
      throw new EOFException("its last block is incomplete");
    } else if (file.getRoot().hasEntryCaseInsensitive("EncryptedPackage")) {
      throw new EncryptedDocumentException("xlsx");
    }
  }

  @Override
  public @Nullable Cells next() {
    if (cells.line() > sheet.getLastRowNum()) {
      return null;
    }
    HSSFRow row = sheet.getRow((int) cells.line());
    cells.begin(cells.line() + 1);
    try {
      for (int index = 0; row != null && index < row.getLastCellNum(); index++) {
        add(row.getCell(index));
      }
    } catch (RuntimeException e) {
      throw Source.unreadable(source.name() + ", row " + cells.line() + ",", e);
    }
    return cells;
  }

  private void add(@Nullable HSSFCell cell) {
    if (cell == null) {
      cells.add("", false);
      return;
    }
    switch (cell.getCellType() == CellType.FORMULA
        ? cell.getCachedFormulaResultType()
        : cell.getCellType()) {
      case NUMERIC -> {
        HSSFCellStyle format = cell.getCellStyle();
        CellStyle style =
            styles.computeIfAbsent(
                format.getDataFormat(), id -> CellStyle.of(id, format.getDataFormatString()));
        if (style == CellStyle.NUMBER) {
          cells.addNumber(cell.getNumericCellValue());
        } else {
          cells.add(style.spell(BigDecimal.valueOf(cell.getNumericCellValue()), from1904), true);
        }
      }
      case STRING -> cells.add(cell.getStringCellValue(), false);
      case BOOLEAN -> cells.add(Boolean.toString(cell.getBooleanCellValue()), false);
      case ERROR -> cells.add("#N/A", false);
      default -> cells.add("", false);
    }
  }

  @Override
  public void close() {}
}
