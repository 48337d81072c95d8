package io.streamfolio.input.table;

import io.streamfolio.BadInputException;
import io.streamfolio.input.cell.Cells;
import io.streamfolio.input.file.Sheet;
import io.streamfolio.input.file.Source;
import io.streamfolio.input.option.Findings;
import io.streamfolio.input.option.InputOption;
import io.streamfolio.input.option.ReadOptions;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Chooses one of a file's tables, and reports what else the file holds. */
public final class Tables {
  private static final int LISTED = 12;

  private final Source source;
  private final List<Sheet> sheets;
  private final ReadOptions options;
  private final Findings findings;
  private final List<String> titles = new ArrayList<>();

  public Tables(Source source, ReadOptions options, Findings findings) {
    this.source = source;
    this.options = options;
    this.findings = findings;
    sheets = source.sheets(options, findings);
  }

  /** Whether the file says itself that it has no rows, as one part of a data set may. */
  public boolean isEmpty() {
    return sheets.isEmpty();
  }

  public Table choose() {
    String wanted = options.text(InputOption.TABLE);
    // A sheet of remarks may hold a stray number, so a real table on any sheet comes first.
    for (boolean lenient : List.of(false, true)) {
      for (Sheet sheet : titles.isEmpty() ? sheets : List.<Sheet>of()) {
        Table table = search(sheet, wanted == null ? "1" : wanted, lenient);
        if (table != null) {
          return table;
        }
      }
    }
    throw new BadInputException(
        titles.isEmpty()
            ? source.name()
                + " has no rows of numbers. It needs a header and rows such as 2024-01-31,101.5; if"
                + " it has them, check --delimiter and --encoding."
            : "--table: %s has no table '%s'. Choose from %s."
                .formatted(source.name(), wanted, Findings.some(titles, LISTED)));
  }

  private @Nullable Table search(Sheet sheet, String wanted, boolean lenient) {
    try (Lookahead rows = new Lookahead(sheet)) {
      TableFinder finder = new TableFinder(sheet, rows, options);
      for (var found = finder.next(lenient); found != null; found = finder.next(false)) {
        if (matches(found.table(), wanted)) {
          return found.table();
        }
        skip(found.remainder());
      }
      return null;
    }
  }

  private boolean matches(Table table, String wanted) {
    list(table);
    if (wanted.chars().allMatch(Character::isDigit) && wanted.length() < 4) {
      return wanted.equals(Integer.toString(titles.size()));
    }
    return table.sheet().title().equalsIgnoreCase(wanted)
        || (!table.preamble().isEmpty()
            && table.title().toLowerCase(Locale.ROOT).contains(wanted.toLowerCase(Locale.ROOT)));
  }

  private void list(Table table) {
    String title =
        table.title().isEmpty()
            ? "at " + table.sheet().line(table.sample().get(0).line())
            : Findings.quote(table.title());
    titles.add((titles.size() + 1) + " " + title);
  }

  private static void skip(Body body) {
    Cells row = body.next();
    while (row != null) {
      row = body.next();
    }
  }

  /** Says what was left out around the chosen table, whose body has been read to its end. */
  public void reportRest(Table table, Body body) {
    Sheet sheet = table.sheet();
    int chosen = titles.size();
    if (chosen == 1 && !table.preamble().isEmpty()) {
      long last = table.preamble().get(table.preamble().size() - 1).line();
      findings.note(
          sheet.name(), "skipped the text up to " + sheet.line(last) + " (--header-rows)");
    }
    if (body.comments() > 0) {
      findings.note(
          sheet.name(),
          "skipped comments or repeated headers on " + Findings.count(body.comments(), "line"));
    }
    List<Cells> footer = listAll(sheet, body.rest());
    if (titles.size() == chosen && !footer.isEmpty()) {
      Cells first = footer.get(0);
      String text =
          "skipped the footer from %s: %s"
              .formatted(sheet.line(first.line()), Findings.quote(first.joined()));
      if (footer.stream().anyMatch(row -> Shape.hasNumber(row, -1))) {
        findings.warn(sheet.name(), text);
      } else {
        findings.note(sheet.name(), text);
      }
    }
    for (Sheet later : sheets.subList(sheets.indexOf(sheet) + 1, sheets.size())) {
      try (Lookahead rows = new Lookahead(later)) {
        listAll(later, rows);
      }
    }
    if (titles.size() > 1 && options.text(InputOption.TABLE) == null) {
      findings.warn(
          source.name(),
          "holds %s tables, and only the first is read (--table): %s"
              .formatted(titles.size(), Findings.some(titles, LISTED)));
    } else if (titles.size() > 1) {
      findings.note(source.name(), "read table " + titles.get(chosen - 1));
    }
  }

  /** Lists the remaining tables, and returns the rows after the last. */
  private List<Cells> listAll(Sheet sheet, Lookahead rows) {
    TableFinder finder = new TableFinder(sheet, rows, options);
    for (var found = finder.next(false); found != null; found = finder.next(false)) {
      list(found.table());
      skip(found.remainder());
    }
    return finder.passed();
  }
}
