package io.streamfolio.input.option;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The options that say how to read market data. Each takes one text value. */
public enum InputOption {
  BAR(
      "DURATION",
      "Keep each instrument's last price in every interval, such as 1m, 1d, 1w, 1mo or 1q"),
  CALENDAR(
      "NAME",
      "When the market is open: XNYS, XLON, XETR, XTKS, weekdays, always, or a file of sessions"),
  REFERENCE(
      "FILE",
      "A table of instruments, with any of calendar, currency, lower, upper, cost-bps, lot and"
          + " columns of groups"),
  CURRENCY("CODE", "Convert returns into this currency, such as USD"),
  FX("FILE", "Rates of exchange, named as EURUSD or USDJPY"),
  ACTIONS("FILE", "Splits, dividends, delistings and renames, as time,symbol,kind,value"),
  GROUP_LIMITS("FILE", "Limits on groups of --reference, as by,group,lower,upper"),
  HOLDINGS("FILE", "A book to start from, as instrument, and weight or quantity"),
  WEIGHTS("A=0.6,...|FILE", "The weights of --strategy fixed, or a file of them by date"),
  BENCHMARK("NAME|FILE", "An instrument or a file to compare with, which is not traded"),
  /** Where the flag of this name is given no number. */
  CASH_RATE("COLUMN|FILE", "The interest on cash over time"),
  CASH_UNIT(
      "UNIT",
      "What a column or file of --cash-rate holds: yearly, yearly-percent, row or row-percent"),
  VALUES(
      "KIND",
      "What the numbers are: prices, returns, percent, log-returns, relatives, log-percent,"
          + " cumulative or cumulative-percent; or NAME=KIND,... by instrument, column or file"),
  PERIODS_PER_YEAR("K", "Rows in a year; inferred from the times by default"),
  TABLE("TABLE", "Which of a file's stacked tables or sheets to read, by number or title"),
  ZONE("ZONE", "Time zone of times that name none, such as America/New_York (default: UTC)"),
  DATE_FORMAT(
      "FORMAT",
      "How times are written: day-first, month-first, year-first, excel, stata, epoch-days,"
          + " epoch-seconds, epoch-millis, epoch-micros, epoch-nanos, or a pattern such as"
          + " dd/MM/yyyy"),
  PRICE_COLUMN(
      "COLUMN",
      "The column to read as it is, by name or number (default: the true return, from all"
          + " columns)"),
  ROLES(
      "COLUMN=ROLE,...",
      "What columns hold: price, adjusted, return, dividend, split, factor, instrument, other and"
          + " more"),
  ALIGN(
      "PERIOD",
      "Join rows of one week, month, quarter or year; none keeps every time as written (default:"
          + " auto)"),
  MEANING(
      "HOW",
      "inferred (default), or literal to read one column for each instrument, with no adjustment"),
  INSTRUMENTS("A,B,...", "Read only these instruments, in this order"),
  FROM("TIME", "Leave out rows before this date or time"),
  TO("TIME", "Leave out rows after this date or time"),
  TIME_COLUMN("COLUMN", "The column of times, by name or number; none if there is none"),
  SYMBOL_COLUMN("COLUMN", "The column of instrument names in a long table; none if there is none"),
  LAYOUT(
      "LAYOUT",
      "wide (a column per instrument), long (a row per price) or single (a file per instrument)"),
  HEADER_ROWS("N", "How many rows above the data name the columns; 0 for none"),
  DELIMITER("CHAR", "What separates cells: comma, semicolon, tab, pipe, space or one character"),
  DECIMAL("MARK", "The decimal mark: point or comma"),
  ENCODING("CHARSET", "The encoding of text files, such as windows-1250"),
  MISSING("TEXT,...", "More cell values that mean no data"),
  BAD_VALUES(
      "ACTION",
      "What to do with a price of 0 or less, or a return of -100% or less: refuse (default),"
          + " missing, or absolute to drop a price's sign");

  /** Those that describe the market and not its files. Live, they are keys of a portfolio. */
  public static List<InputOption> ofMarket() {
    return List.of(
        CALENDAR,
        REFERENCE,
        CURRENCY,
        FX,
        ACTIONS,
        GROUP_LIMITS,
        HOLDINGS,
        WEIGHTS,
        BENCHMARK,
        CASH_RATE,
        CASH_UNIT);
  }

  /**
   * Whether a value is this option's. A cash rate that is a number, or a list of them, is a
   * portfolio's.
   */
  public boolean takes(String value) {
    return this != CASH_RATE || !value.matches("[-+\\d.eE,|/%\\s]*");
  }

  /** Whether a value is the path of a file, and not a name. */
  public boolean isPath(String value) {
    return switch (this) {
      case REFERENCE, FX, ACTIONS, GROUP_LIMITS, HOLDINGS -> true;
      case CALENDAR -> value.matches(".*[./\\\\].*");
      case WEIGHTS -> !value.contains("=") || looksLikeFile(value);
      // Names such as BARC.L and BTC/USD are none.
      case BENCHMARK, CASH_RATE -> looksLikeFile(value);
      default -> false;
    };
  }

  private static boolean looksLikeFile(String value) {
    return value.matches(
        "(?i)\\.{0,2}[/\\\\].*|.*:[/\\\\].*|.*\\.(csv|tsv|txt|dat|jsonl?|ndjson|parquet|avro|xls[xm]?|zip|gz|bz2|xz|zst)");
  }

  /** The name that a value gives, unless there is none or it is a path. */
  public Optional<String> nameIn(@Nullable String value) {
    return Optional.ofNullable(value).filter(text -> !isPath(text));
  }

  private final String label;
  private final String meaning;

  InputOption(String label, String meaning) {
    this.label = label;
    this.meaning = meaning;
  }

  /** The flag's name, without its dashes. */
  public String key() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /** What stands for the value in help text. */
  public String label() {
    return label;
  }

  public String meaning() {
    return meaning;
  }
}
