package io.streamfolio.report;

import com.fasterxml.jackson.core.io.NumberOutput;
import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import io.streamfolio.accounting.Option;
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
    if (value == Math.rint(value) && Math.abs(value) < 1e15) {
      return Long.toString((long) value);
    }
    return Double.isNaN(value) ? "" : NumberOutput.toString(value, true);
  }

  static String column(Option option) {
    return option.key().replace('-', '_');
  }

  /** A name from the user's files, with an apostrophe first if a spreadsheet would evaluate it. */
  public static String name(String name) {
    return !name.isEmpty() && STARTS_A_FORMULA.indexOf(name.charAt(0)) >= 0 ? "'" + name : name;
  }
}
