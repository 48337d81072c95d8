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

  /** A workbook's texts are held in memory. */
  static final long WORKBOOK_TEXT_BYTES = 64L << 20;

  private static final long UNPACKED_BYTES = 64L << 30;
  private static final long ALWAYS_UNPACKED_BYTES = 32L << 20;
  private static final int PACKING_RATIO = 250;

  private Bounds() {}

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
