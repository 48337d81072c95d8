package io.streamfolio.report.files;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.io.NumberOutput;
import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import io.streamfolio.accounting.OptionKey;
import java.io.Writer;

/** How the result files write their cells. */
public final class Csv {
  private static final String STARTS_A_FORMULA = "=+-@\t\r";

  private Csv() {}

  /** A writer that passes each record straight on to {@code out}. */
  static CsvWriter writer(Writer out) {
    return CsvWriter.builder().lineDelimiter(LineDelimiter.LF).bufferSize(0).build(out);
  }

  /** The shortest text that reads back as the same number, on any JDK; empty if it is undefined. */
  static String number(double value) {
    if (isWhole(value)) {
      return Long.toString((long) value);
    }
    return Double.isNaN(value) ? "" : NumberOutput.toString(value, true);
  }

  static boolean isWhole(double value) {
    return value == (double) (long) value && Math.abs(value) < 1e15;
  }

  /** A cell, in quotes if {@link #writer} would use them. */
  static String cell(String text) {
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c == ',' || c == '"' || c == '\n' || c == '\r') {
        return quoted(text);
      }
    }
    return text;
  }

  /** The first cell of a line, which must not look like a comment. */
  static String firstCell(String text) {
    return text.startsWith("#") ? quoted(text) : cell(text);
  }

  private static String quoted(String text) {
    return '"' + text.replace("\"", "\"\"") + '"';
  }

  static byte[] bytes(String text) {
    return text.getBytes(UTF_8);
  }

  static String column(OptionKey<?> option) {
    return option.key().replace('-', '_');
  }

  /** The name that {@link #name} was given. */
  static String plainName(String cell) {
    return cell.startsWith("'") && cell.equals(name(cell.substring(1))) ? cell.substring(1) : cell;
  }

  /** A name from the user's files, with an apostrophe first if a spreadsheet would evaluate it. */
  public static String name(String name) {
    return !name.isEmpty() && STARTS_A_FORMULA.indexOf(name.charAt(0)) >= 0 ? "'" + name : name;
  }
}
