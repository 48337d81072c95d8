package io.streamfolio.input.file;

import io.streamfolio.BadInputException;
import io.streamfolio.input.cell.Numeral;
import io.streamfolio.input.option.Delimiters;
import io.streamfolio.input.option.Findings;
import io.streamfolio.input.option.InputOption;
import io.streamfolio.input.option.ReadOptions;
import java.nio.charset.Charset;
import java.util.List;
import java.util.Locale;

/**
 * How a text file is written.
 *
 * @param padded whether spaces stand between quotes and delimiters
 */
public record Dialect(Charset charset, char delimiter, boolean padded) {

  private static final int HEAD_LINES = 120;
  private static final int LINE_START = 300;

  static Dialect of(Source source, ReadOptions options, Findings findings) {
    Charset charset = Encodings.of(source, options, findings);
    String text = new String(Encodings.head(source), charset).replace("\ufeff", "");
    refuseNonTables(source, text.stripLeading());
    List<String> lines = text.lines().filter(line -> !line.isBlank()).limit(HEAD_LINES).toList();
    char delimiter = options.delimiter != null ? options.delimiter : delimiter(lines);
    String name = Delimiters.name(delimiter);
    findings.chose(InputOption.DELIMITER, name);
    if (options.delimiter == null && delimiter != ',') {
      findings.note(source.name(), "cells are separated by " + name + " (--delimiter)");
    }
    boolean padded = text.contains(" \"") || text.contains("\" ");
    return new Dialect(charset, delimiter, padded && delimiter != ' ' && delimiter != '\t');
  }

  private static void refuseNonTables(Source source, String text) {
    String start = text.substring(0, Math.min(text.length(), LINE_START)).toLowerCase(Locale.ROOT);
    String problem = "";
    if (text.isEmpty()) {
      problem = "is empty. Download or export it again.";
    } else if (start.indexOf(0) >= 0) {
      problem = "is not text. Save its data as CSV or xlsx, or name its --encoding.";
    } else if (start.startsWith("<!doctype")
        || start.startsWith("<html")
        || start.startsWith("<table")
        || start.startsWith("<?")) {
      problem = "is a web page or XML, as a failed download often is. Save the data as CSV.";
    } else if (start.startsWith("{")) {
      problem = "is not valid JSON, whose keys are in double quotes. Export it again.";
    }
    if (!problem.isEmpty()) {
      throw new BadInputException(source.name() + " " + problem);
    }
  }

  /** The first delimiter that most lines of figures hold. */
  private static char delimiter(List<String> lines) {
    String first = lines.get(0).replace("\"", "");
    if (first.length() > 4 && first.regionMatches(true, 0, "sep=", 0, 4)) {
      return first.charAt(4);
    }
    List<String> bare = lines.stream().map(Dialect::withoutQuoted).toList();
    List<String> figures = bare.stream().filter(Dialect::hasFigures).toList();
    List<String> sample = figures.isEmpty() ? bare : figures;
    if (isOneColumn(bare, sample)) {
      return sample.stream().anyMatch(line -> line.indexOf(',') >= 0) ? ';' : ',';
    }
    for (int i = 0; i < Delimiters.USUAL.length(); i++) {
      char delimiter = Delimiters.USUAL.charAt(i);
      if (2 * sample.stream().filter(line -> line.indexOf(delimiter) >= 0).count()
          > sample.size()) {
        return delimiter;
      }
    }
    return ',';
  }

  /** One name above numbers such as 101,5 is one column with decimal commas. */
  private static boolean isOneColumn(List<String> lines, List<String> figures) {
    int first = lines.indexOf(figures.get(0));
    return first > 0
        && lines.get(first - 1).chars().noneMatch(c -> ",;\t|".indexOf(c) >= 0)
        && figures.stream().allMatch(line -> Numeral.parse(line) != null);
  }

  /** The line's start, in which quoted delimiters and tabs that only pad are left out. */
  private static String withoutQuoted(String line) {
    StringBuilder bare = new StringBuilder();
    boolean quoted = false;
    char previous = ',';
    for (int i = 0; i < Math.min(line.length(), LINE_START); i++) {
      char c = line.charAt(i);
      quoted ^= c == '"';
      boolean padding = c == '\t' && (previous == ',' || previous == ';');
      if (c != '"' && !padding && !(quoted && Delimiters.USUAL.indexOf(c) >= 0)) {
        bare.append(c);
        previous = c;
      }
    }
    // A tab at the end is an empty cell, unless the line has delimiters of another kind.
    String text = bare.toString();
    return text.indexOf(',') >= 0 || text.indexOf(';') >= 0 || text.indexOf('\t') < 0
        ? text.strip()
        : text;
  }

  private static boolean hasFigures(String line) {
    int digits = 0;
    int letters = 0;
    for (int i = 0; i < line.length(); i++) {
      digits += Character.isDigit(line.charAt(i)) ? 1 : 0;
      letters += Character.isLetter(line.charAt(i)) ? 1 : 0;
    }
    return digits > 0 && 2 * digits > letters;
  }
}
