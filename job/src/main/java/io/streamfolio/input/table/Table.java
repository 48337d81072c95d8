package io.streamfolio.input.table;

import io.streamfolio.input.cell.Cells;
import io.streamfolio.input.file.Sheet;
import java.util.List;

/**
 * One table among the rows of a file.
 *
 * @param preamble the rows of text above the header
 * @param sample its first rows of data; never empty
 */
public record Table(
    Sheet sheet, List<Cells> preamble, List<Cells> header, Shape shape, List<Cells> sample) {
  /** Starts another reading of the rows of data. */
  public Body open() {
    return new Body(new Lookahead(sheet), header, shape, sample.get(0).line());
  }

  /** The text just above it, or else its sheet's name. */
  public String title() {
    return preamble.isEmpty() ? sheet.title() : preamble.get(preamble.size() - 1).joined();
  }
}
