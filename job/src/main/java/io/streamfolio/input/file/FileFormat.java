package io.streamfolio.input.file;

import io.streamfolio.input.option.Findings;
import io.streamfolio.input.option.ReadOptions;
import java.util.List;
import java.util.function.Predicate;

/**
 * A kind of file that holds tables. A new one is a class of {@link Rows} that declares one of
 * these, and an entry in {@link Source#FORMATS}.
 *
 * @param rowWord what a message calls a row of it
 * @param extensions those that mark it in a folder or an archive, with their points
 * @param signature whether a file is of this kind, given its first bytes as ISO 8859-1 or, for a
 *     zip, {@code PK} and then each entry's name between line feeds
 * @param ragged whether it leaves out the empty cells at a row's end
 */
record FileFormat(
    String rowWord,
    List<String> extensions,
    Predicate<String> signature,
    boolean ragged,
    FileFormat.Opener opener) {
  /** Finds a file's sheets; most kinds have one. */
  @FunctionalInterface
  interface Opener {
    List<Sheet> sheets(Source source, ReadOptions options, Findings findings);
  }
}
