package io.streamfolio.input.load;

import io.streamfolio.input.cell.Timeline;
import io.streamfolio.input.file.Sheet;
import io.streamfolio.input.layout.TableLayout;
import io.streamfolio.input.layout.TableLayout.Series;
import java.util.List;

/**
 * What is known of the entries that one column of times gave.
 *
 * @param series what its entries hold. If there is one for all, as in a long table, each entry
 *     names its instrument and has a value for each slot
 * @param ids the instrument of each of an entry's values; empty if entries name their own
 * @param listed whether entries name a {@link Listings listing} in place of an instrument
 * @param timeline {@code DATES} if it holds no time of day
 * @param rowCount for rows without times, their number; else 0
 * @param sequenced whether each entry ends with a sequence number
 */
@SuppressWarnings("ArrayRecordComponent")
public record Part(
    Sheet sheet,
    TableLayout layout,
    List<Series> series,
    int[] ids,
    boolean listed,
    Timeline timeline,
    long rowCount,
    boolean newestFirst,
    boolean sequenced) {

  public boolean isLong() {
    return ids.length == 0;
  }

  /** The same rows, once each value has an entry of its own that names its instrument. */
  public Part rewritten(Timeline times) {
    return new Part(
        sheet, layout, series, new int[0], false, times, rowCount, newestFirst, sequenced);
  }
}
