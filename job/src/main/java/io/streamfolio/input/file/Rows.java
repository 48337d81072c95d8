package io.streamfolio.input.file;

import io.streamfolio.input.cell.Cells;
import org.jspecify.annotations.Nullable;

/** The rows of a text file, a sheet or an Avro file, blank ones included. */
public interface Rows extends AutoCloseable {
  /** The next row, which is valid until the next call; null at the end. */
  @Nullable Cells next();

  @Override
  void close();
}
