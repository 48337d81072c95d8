package io.streamfolio.input.load;

import io.streamfolio.input.cell.Timeline;
import io.streamfolio.input.file.Sheet;

/**
 * What is known of the entries that one column of times gave.
 *
 * @param ids the instrument of each of an entry's values; empty if entries name their own
 * @param timeline {@code DATES} if it holds no time of day
 * @param rowCount for rows without times, their number; else 0
 * @param sequenced whether each entry ends with a sequence number
 */
@SuppressWarnings("ArrayRecordComponent")
public record Part(
    Sheet sheet,
    int[] ids,
    Timeline timeline,
    long rowCount,
    boolean newestFirst,
    boolean sequenced) {
  public boolean isLong() {
    return ids.length == 0;
  }
}
