package io.streamfolio.input.reference;

import io.streamfolio.BadInputException;
import io.streamfolio.input.cell.Cells;
import io.streamfolio.input.cell.DateOrder;
import io.streamfolio.input.cell.Numeral;
import io.streamfolio.input.cell.Stamp;
import io.streamfolio.input.file.Rows;
import io.streamfolio.input.file.Sheet;
import io.streamfolio.input.file.Source;
import io.streamfolio.input.file.Sources;
import io.streamfolio.input.file.TemporaryFiles;
import io.streamfolio.input.option.Findings;
import io.streamfolio.input.option.ReadOptions;
import io.streamfolio.numerics.Decimals;
import java.math.BigDecimal;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A small table with named columns, in any format that prices may have. */
final class SideTable {

  private static final int MOST_TITLE_ROWS = 20;
  private static final int MOST_ROWS = 2_000_000;

  /** Excel's number of 1970-01-01. */
  private static final int EXCEL_EPOCH = 25_569;

  /** Its one mark may set off thousands or decimals. */
  private static final String TWO_READINGS = "[1-9]\\d{0,2}[.,]\\d{3}";

  private static final Map<String, String> SYNONYMS =
      synonyms(
          "instrument symbol ticker",
          "time date exdate session timestamp",
          "kind type action",
          "lower lowerbound minweight",
          "upper upperbound maxweight",
          "lot lotsize",
          "quantity qty shares units");

  /** One row. */
  final class Line {

    private final Cells cells;

    private Line(Cells cells) {
      this.cells = cells;
    }

    /** Empty if the table has no such column. */
    String text(String column) {
      return text(header.indexOf(key(column)));
    }

    String text(int index) {
      return index < 0 || cells.isEmpty(index) ? "" : cells.text(index);
    }

    /** A number in its plain spelling; or the text as it is, if it is none. */
    String number(String column) {
      return number(header.indexOf(key(column)));
    }

    /** A finite number, or the fallback for an empty cell. */
    double real(String column, double fallback) {
      return real(header.indexOf(key(column)), fallback);
    }

    double real(int index, double fallback) {
      if (text(index).matches("(?i)|na|n/a|nan|null|none")) {
        return fallback;
      }
      return Decimals.parse(number(index))
          .orElseThrow(
              () ->
                  refusal(
                      "%s cannot be %s; write a plain number, such as 0.05 or 1200"
                          .formatted(
                              Findings.quote(labels.get(index)), Findings.quote(text(index)))));
    }

    private String number(int index) {
      String text = text(index);
      Numeral numeral = Numeral.parse(text);
      if (numeral == null) {
        return text;
      }
      char mark = lastMark(numeral.body());
      if (numeral.body().matches(TWO_READINGS)) {
        mark =
            decimalMark(mark)
                .orElseThrow(
                    () ->
                        refusal(
                            "%s has two readings; write it without a mark for thousands, or with a fourth decimal"
                                .formatted(Findings.quote(text))));
      }
      double value = numeral.value(mark);
      return Double.isFinite(value)
          ? BigDecimal.valueOf(value).movePointLeft(numeral.percent() ? 2 : 0).toString()
          : text;
    }

    /** In epoch milliseconds. A date is its first moment, in the zone. */
    long time(String column, ZoneId zone) {
      String text = text(column);
      if (text.matches("\\d{5}(\\.\\d+)?")) {
        int epoch = EXCEL_EPOCH - (from1904 ? 1462 : 0);
        long seconds = Math.round((Double.parseDouble(text) - epoch) * 86_400);
        return Stamp.dateTime(seconds * Stamp.SECOND).atZone(zone).toInstant().toEpochMilli();
      } else if (text.matches("\\d{9,10}|\\d{12,13}")) {
        return Long.parseLong(text) * (text.length() > 10 ? 1 : 1000);
      }
      Stamp stamp = scan(text);
      long local =
          stamp == null
              ? Stamp.INVALID
              : stamp.localMicros(stamp.dependsOnOrder() ? order(column) : DateOrder.DAY_FIRST);
      if (stamp == null || local == Stamp.INVALID) {
        throw refusal(
            "%s is no time; write it as 2024-06-10 or 2024-06-10T14:30:00Z"
                .formatted(Findings.quote(text)));
      }
      ZoneId own = stamp.hasOffset() ? ZoneOffset.ofTotalSeconds(stamp.offsetSeconds()) : zone;
      return Stamp.dateTime(local).atZone(own).toInstant().toEpochMilli();
    }

    BadInputException refusal(String problem) {
      return new BadInputException(
          place + cells.line() + ": " + problem.replaceAll("\\p{Cntrl}", "?"));
    }

    /** Adds this line's place to the refusals of other code. */
    <T> T at(Supplier<T> step) {
      try {
        return step.get();
      } catch (BadInputException e) {
        throw refusal(String.valueOf(e.getMessage()));
      }
    }
  }

  final List<Line> lines = new ArrayList<>();
  final Map<String, String> hashes;

  private final String file;
  private final Map<String, DateOrder> orders = new HashMap<>();
  private final @Nullable DateOrder givenOrder;

  /** The columns' names as they are written. */
  List<String> labels = List.of();

  private List<String> header = List.of();
  private String place = "";
  private char delimiter;
  private boolean from1904;
  private @Nullable Set<Character> marks;

  /**
   * Reads the first sheet that has these columns; without any, the first with a header.
   *
   * @param givenOrder settles dates that the table itself leaves in doubt
   */
  SideTable(String file, @Nullable DateOrder givenOrder, String... needed) {
    this.file = file;
    this.givenOrder = givenOrder;
    Findings ignored = new Findings();
    try (TemporaryFiles unpacked = new TemporaryFiles()) {
      Sources sources = new Sources(List.of(file), unpacked, ignored);
      hashes = sources.hashes();
      List<Source> files = sources.unpack();
      if (files.size() != 1) {
        throw new BadInputException(file + " holds " + files.size() + " files; name one table");
      }
      for (Sheet sheet : files.get(0).sheets(new ReadOptions(Map.of()), ignored)) {
        if (header.isEmpty()) {
          read(sheet, Stream.of(needed).map(SideTable::key).toList());
        }
      }
    }
    if (header.isEmpty()) {
      throw new BadInputException(
          "%s needs a header with the columns %s; add it"
              .formatted(
                  file, needed.length == 0 ? "time,instrument,weight" : String.join(",", needed)));
    }
  }

  /** Each word of a text stands for its first. */
  private static Map<String, String> synonyms(String... texts) {
    Map<String, String> synonyms = new HashMap<>();
    for (String text : texts) {
      String[] words = text.split(" ", -1);
      Stream.of(words).forEach(word -> synonyms.put(word, words[0]));
    }
    return Map.copyOf(synonyms);
  }

  private static char lastMark(String body) {
    return body.lastIndexOf(',') > body.lastIndexOf('.') ? ',' : '.';
  }

  /**
   * For a number with two readings: as the table's other numbers show, or else as its delimiter
   * suggests.
   */
  private Optional<Character> decimalMark(char own) {
    if (delimiter != ';' && delimiter != '\t') {
      return own == '.' ? Optional.of(own) : Optional.empty();
    }
    if (marks == null) {
      marks =
          lines.stream()
              .flatMap(line -> IntStream.range(0, header.size()).mapToObj(line::text))
              .map(Numeral::parse)
              .filter(Objects::nonNull)
              .map(Numeral::body)
              .filter(
                  body ->
                      body.matches("[\\d.]*,\\d+|[\\d,]*\\.\\d+") && !body.matches(TWO_READINGS))
              .map(SideTable::lastMark)
              .collect(Collectors.toSet());
    }
    return marks.size() == 1
        ? marks.stream().findFirst()
        : Optional.of(own).filter(mark -> mark == (delimiter == ';' ? ',' : '.'));
  }

  static String key(String name) {
    String letters = name.toLowerCase(Locale.ROOT).replaceAll("[^\\p{L}\\d]", "");
    return SYNONYMS.getOrDefault(letters, letters);
  }

  private void read(Sheet sheet, List<String> needed) {
    place = sheet.place(0).replaceFirst("0$", "");
    delimiter = sheet.delimiter();
    from1904 = sheet.countsFrom1904();
    try (Rows rows = sheet.open()) {
      long seen = 0;
      for (Cells row = rows.next(); row != null; row = rows.next()) {
        if (++seen > MOST_ROWS) {
          throw new BadInputException(file + " has over 2,000,000 rows; is it the right file?");
        } else if (header.isEmpty()) {
          List<String> names =
              IntStream.range(0, row.size()).mapToObj(row::text).map(SideTable::key).toList();
          boolean fits = needed.isEmpty() ? isHeader(row) : names.containsAll(needed);
          header = fits ? names : header;
          labels = IntStream.range(0, row.size()).mapToObj(row::text).toList();
          if (header.isEmpty() && seen > MOST_TITLE_ROWS) {
            return;
          }
        } else if (!row.isBlank() && !row.text(0).startsWith("#")) {
          add(new Line(row.copy()));
        }
      }
    }
  }

  /** A title has one cell. */
  private static boolean isHeader(Cells row) {
    return row.width() > 1 && !row.text(0).startsWith("#");
  }

  private void add(Line line) {
    if (line.cells.width() > header.size()) {
      throw line.refusal("there are more cells than the header names; write decimals with a point");
    }
    lines.add(line);
  }

  boolean has(String column) {
    return header.contains(key(column));
  }

  private static @Nullable Stamp scan(String text) {
    char[] spelled = text.replaceFirst("^(\\d{4})(\\d\\d)(\\d\\d)$", "$1-$2-$3").toCharArray();
    Stamp stamp = new Stamp();
    return stamp.scan(spelled, 0, spelled.length) && stamp.hasDay() ? stamp : null;
  }

  private DateOrder order(String column) {
    return orders.computeIfAbsent(column, this::settleOrder);
  }

  private DateOrder settleOrder(String column) {
    boolean dayFirst = true;
    boolean monthFirst = true;
    boolean differ = false;
    for (Line line : lines) {
      Stamp stamp = scan(line.text(column));
      if (stamp != null && stamp.isDate()) {
        long byDay = stamp.localMicros(DateOrder.DAY_FIRST);
        long byMonth = stamp.localMicros(DateOrder.MONTH_FIRST);
        dayFirst &= byDay != Stamp.INVALID;
        monthFirst &= byMonth != Stamp.INVALID;
        differ |= byDay != byMonth;
      }
    }
    if (dayFirst != monthFirst || !differ) {
      return dayFirst ? DateOrder.DAY_FIRST : DateOrder.MONTH_FIRST;
    } else if (givenOrder != null) {
      return givenOrder;
    }
    throw new BadInputException(
        file
            + " does not show whether day or month comes first; write dates as 2024-06-10, or give"
            + " --date-format day-first or month-first");
  }
}
