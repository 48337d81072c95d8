package io.streamfolio.input;

import java.util.List;

/**
 * One table among the rows of a file.
 *
 * @param preamble the rows of text above the header
 * @param sample its first rows of data; never empty
 */
record Table(Grid grid, List<Cells> preamble, List<Cells> header, Shape shape, List<Cells> sample) {
  /** Starts another reading of the rows of data. */
  Body open() {
    return new Body(new Lookahead(grid), header, shape, sample.get(0).line());
  }

  /** The text just above it, or else its sheet's name. */
  String title() {
    return preamble.isEmpty() ? grid.sheet() : preamble.get(preamble.size() - 1).joined();
  }
}
