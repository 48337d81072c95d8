package io.streamfolio.input.file;

import de.siegmar.fastcsv.reader.CsvCallbackHandler;
import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.FieldMismatchStrategy;
import de.siegmar.fastcsv.reader.RecordType;
import io.streamfolio.BadInputException;
import io.streamfolio.input.cell.Cells;
import java.io.IOException;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The rows of delimited text. */
final class CsvRows extends CsvCallbackHandler<Cells> implements Rows {
  static final FileFormat FORMAT =
      new FileFormat(
          "line",
          List.of(".csv", ".tsv", ".tab", ".txt", ".dat"),
          start -> false,
          false,
          (source, options, findings) ->
              List.of(sheet(source, Dialect.of(source, options, findings))));

  private final Source source;
  private final boolean aligned;
  private final Cells cells = new Cells();
  private @Nullable CsvReader<Cells> reader;
  private @Nullable Iterator<Cells> records;

  private CsvRows(Source source, Dialect dialect) {
    this.source = source;
    aligned = dialect.delimiter() == ' ';
  }

  private static Sheet sheet(Source source, Dialect dialect) {
    return new Sheet(
        source, "", dialect.delimiter(), false, () -> new CsvRows(source, dialect).open(dialect));
  }

  private Rows open(Dialect dialect) {
    try {
      Reader text = Encodings.open(source, dialect.charset());
      reader =
          CsvReader.builder()
              .fieldSeparator(dialect.delimiter())
              .skipEmptyLines(false)
              .extraFieldStrategy(FieldMismatchStrategy.IGNORE)
              .missingFieldStrategy(FieldMismatchStrategy.IGNORE)
              .allowUnclosedQuote(false)
              .trimWhitespacesAroundQuotes(dialect.padded())
              .maxBufferSize(Bounds.LINE_CHARACTERS)
              .build(this, text);
      records = reader.iterator();
      return this;
    } catch (IOException e) {
      throw Source.unreadable(source.name(), e);
    }
  }

  @Override
  public @Nullable Cells next() {
    try {
      return records != null && records.hasNext() ? records.next() : null;
    } catch (CsvParseException e) {
      throw new BadInputException(
          ("%s, line %s: a quote is misplaced or never closed, or the line is beyond the limit of"
                  + " %s characters or %s cells. Mend the line, or check --delimiter.")
              .formatted(source.name(), cells.line(), Bounds.LINE_CHARACTERS, Bounds.LINE_CELLS),
          e);
    } catch (UncheckedIOException e) {
      throw Source.unreadable(source.name() + ", line " + cells.line() + ",", e);
    }
  }

  @Override
  protected void beginRecord(long line) {
    cells.begin(line);
  }

  @Override
  protected void addField(char[] buffer, int offset, int length, boolean quoted) {
    if (cells.size() == Bounds.LINE_CELLS || cells.length() + length > Bounds.LINE_CHARACTERS) {
      throw new CsvParseException("line too long");
    }
    if (length > 0 || quoted || !aligned) {
      cells.add(buffer, offset, offset + length);
    }
  }

  @Override
  protected void setComment(char[] buffer, int offset, int length) {
    addField(buffer, offset, length, false);
  }

  @Override
  protected void setEmpty() {
    cells.begin(cells.line());
  }

  @Override
  protected RecordType getRecordType() {
    return RecordType.DATA;
  }

  @Override
  protected int getFieldCount() {
    return cells.size();
  }

  @Override
  protected Cells buildRecord() {
    return cells;
  }

  @Override
  public void close() {
    try {
      if (reader != null) {
        reader.close();
      }
    } catch (IOException e) {
      throw Source.unreadable(source.name(), e);
    }
  }
}
