package io.streamfolio.input.file;

import io.streamfolio.BadInputException;

/** The most that is read. Each bound is far above real use, and keeps a wrong file from hanging. */
public final class Bounds {
  public static final int INSTRUMENTS = 10_000;
  static final int LINE_CHARACTERS = 4_000_000;
  static final int LINE_CELLS = 100_000;
  public static final int NAME_CHARACTERS = 1000;
  static final int FILES = 100_000;
  static final int NESTED_ARCHIVES = 3;
  static final int NESTED_PARTITIONS = 8;
  static final long OLD_WORKBOOK_BYTES = 64L << 20;

  /** A sheet that was saved with all its empty rows has half as many. */
  private static final long IDLE_ROWS = 2_100_000;

  /** A workbook's texts are held in memory. */
  static final long WORKBOOK_TEXT_BYTES = 64L << 20;

  private static final long UNPACKED_BYTES = 64L << 30;
  private static final long ALWAYS_UNPACKED_BYTES = 32L << 20;
  private static final int PACKING_RATIO = 250;

  private Bounds() {}

  /** Takes a count of rows that hold no data. */
  public static void checkIdle(Sheet sheet, long rows, long line) {
    if (rows > IDLE_ROWS) {
      throw idle(sheet.place(line));
    }
  }

  /** An archive shows this long before it is unpacked. */
  static void checkLineEnds(String file, long bytesInARow) {
    if (bytesInARow > 2 * IDLE_ROWS) {
      throw idle(file);
    }
  }

  private static BadInputException idle(String place) {
    return new BadInputException(
        "%s: beyond the limit of %s rows without data. If it is market data, remove them."
            .formatted(place, IDLE_ROWS));
  }

  static void checkUnpacked(String file, long packed, long unpacked) {
    if (unpacked > UNPACKED_BYTES
        || (unpacked > ALWAYS_UNPACKED_BYTES && unpacked / PACKING_RATIO > packed)) {
      throw new BadInputException(
          ("%s unpacks to more than the limit of %s GB, or of %s times its size. If it is market"
                  + " data, unpack it yourself and give the result.")
              .formatted(file, UNPACKED_BYTES >> 30, PACKING_RATIO));
    }
  }
}
