package io.streamfolio.input.cell;

import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.Month;
import java.time.Year;
import java.time.ZoneOffset;

/** A reusable scanner of written times. It allocates nothing for one that has only digits. */
public final class Stamp {
  public static final long INVALID = Long.MIN_VALUE;
  public static final long SECOND = 1_000_000;
  public static final long DAY = 86_400 * SECOND;

  private static final int LONGEST = 80;
  private static final int NO_OFFSET = Integer.MIN_VALUE;
  private static final int CENTURY_PIVOT = 50;

  private final int[] parts = new int[3];
  private final int[] digits = new int[3];
  private int count;
  private int namedMonth;
  private boolean monthLeads;
  private boolean quarter;
  private long clock;
  private int offset;

  private char[] chars = new char[0];
  private int at;
  private int end;

  /** Splits text into a date's parts, a clock and an offset; false if it holds anything else. */
  public boolean scan(char[] text, int from, int to) {
    chars = text;
    at = from;
    end = to;
    count = 0;
    namedMonth = 0;
    quarter = false;
    clock = -1;
    offset = NO_OFFSET;
    boolean fits = to - from <= LONGEST;
    while (fits && at < end) {
      char c = chars[at];
      if (isDigit(at)) {
        fits = scanNumber();
      } else if ((c == '+' || c == '-') && hasClock()) {
        fits = scanOffset();
      } else if (c == 'T' && isDigit(at + 1)) {
        at++;
      } else if (c == 'Z' && at + 1 == end && hasClock()) {
        offset = 0;
        at++;
      } else if (Character.isLetter(c)) {
        fits = scanWord();
      } else if ((c == '[' || c == '(') && hasOffset()) {
        at = end;
      } else {
        fits = c == '-' || c == '/' || c == '.' || c == ',' || c == '\'' || Cells.isSpace(c);
        at++;
      }
    }
    return fits;
  }

  private boolean isDigit(int index) {
    return index < end && Character.isDigit(chars[index]);
  }

  private int take(int length) {
    int value = 0;
    for (int i = 0; i < length; i++) {
      value = 10 * value + Character.digit(chars[at++], 10);
    }
    return value;
  }

  private int run() {
    int length = 0;
    while (isDigit(at + length)) {
      length++;
    }
    return length;
  }

  private boolean skip(char c) {
    boolean found = at < end && chars[at] == c && isDigit(at + 1);
    at += found ? 1 : 0;
    return found;
  }

  private boolean scanNumber() {
    int length = run();
    boolean dateDone = count + (namedMonth > 0 ? 1 : 0) == 3;
    if (dateDone || (at + length < end && chars[at + length] == ':')) {
      return !hasClock() && scanClock(length);
    } else if (count == 0 && (length == 6 || length == 8 || length == 12 || length == 14)) {
      addPart(4);
      addPart(2);
      if (length > 6) {
        addPart(2);
      }
      return true;
    }
    if (length <= 4) {
      addPart(length);
    }
    return length <= 4;
  }

  private void addPart(int length) {
    digits[count] = length;
    parts[count++] = take(length);
  }

  private boolean scanClock(int length) {
    boolean compact = length == 4 || length == 6;
    if (!compact && length > 2) {
      return false;
    }
    int hour = take(Math.min(length, 2));
    if (!compact && !(skip(':') && run() == 2)) {
      return false;
    }
    int minute = take(2);
    boolean seconds = length == 6 || (!compact && skip(':'));
    if (seconds && run() != 2) {
      return false;
    }
    int second = seconds ? take(2) : 0;
    clock = ((hour * 60L + minute) * 60 + second) * SECOND;
    if (seconds && (skip('.') || skip(','))) {
      for (long unit = SECOND / 10; isDigit(at); unit /= 10) {
        clock += unit * take(1);
      }
    }
    return minute < 60 && second <= 60 && clock <= DAY;
  }

  private boolean scanOffset() {
    int sign = chars[at++] == '-' ? -1 : 1;
    int length = run();
    if (length == 0 || length == 3 || length > 4) {
      return false;
    }
    int hours = take(Math.min(length, 2));
    int minutes = length == 4 || (skip(':') && run() == 2) ? take(2) : 0;
    offset = sign * (hours * 60 + minutes) * 60;
    return hours <= 18 && minutes < 60;
  }

  private boolean scanWord() {
    int start = at;
    while (at < end && Character.isLetter(chars[at])) {
      at++;
    }
    String word = Role.fold(new String(chars, start, at - start));
    Integer hours = CalendarWords.zoneHours(word);
    if (hours != null) {
      offset = hours * 3600;
      return true;
    } else if (word.equals("am") || word.equals("pm")) {
      boolean fits = hasClock() && clock < 13 * 3600 * SECOND;
      clock = clock % (DAY / 2) + (word.equals("pm") ? DAY / 2 : 0);
      return fits;
    } else if (word.equals("q")) {
      quarter = true;
      return true;
    } else if (namedMonth == 0 && count < 3 && CalendarWords.month(word) > 0) {
      namedMonth = CalendarWords.month(word);
      monthLeads = count == 0;
      return true;
    }
    return CalendarWords.isFiller(word);
  }

  public boolean hasClock() {
    return clock >= 0;
  }

  /** Whether it is a time of day and no more. */
  public boolean isClock() {
    return hasClock() && count == 0 && namedMonth == 0;
  }

  public boolean hasDay() {
    return count + (namedMonth > 0 ? 1 : 0) == 3;
  }

  public boolean hasOffset() {
    return offset != NO_OFFSET;
  }

  public int offsetSeconds() {
    return offset;
  }

  public boolean isIso() {
    return count == 3 && digits[0] == 4;
  }

  public boolean dependsOnOrder() {
    return count == 3 && digits[0] != 4;
  }

  public boolean hasShortYear() {
    return count > 0 && digits[0] != 4 && digits[count - 1] != 4;
  }

  /** Whether it is a date in any order. */
  public boolean isDate() {
    return localMicros(DateOrder.DAY_FIRST) != INVALID
        || localMicros(DateOrder.MONTH_FIRST) != INVALID
        || localMicros(DateOrder.YEAR_FIRST) != INVALID;
  }

  /** The date and clock as microseconds from 1970, whatever the offset; or {@link #INVALID}. */
  public long localMicros(DateOrder order) {
    if (namedMonth > 0 && count == 2) {
      boolean yearLeads = digits[0] == 4 || (order == DateOrder.YEAR_FIRST && digits[1] != 4);
      return yearLeads ? micros(0, namedMonth, parts[1]) : micros(1, namedMonth, parts[0]);
    } else if (namedMonth > 0) {
      return count == 1 && (digits[0] == 4 || monthLeads) ? micros(0, namedMonth, 1) : INVALID;
    } else if (count == 2 && (digits[0] == 4) != (digits[1] == 4)) {
      int year = digits[0] == 4 ? 0 : 1;
      return micros(year, quarter ? 3 * parts[1 - year] - 2 : parts[1 - year], 1);
    } else if (count < 3 || quarter) {
      return INVALID;
    }
    return switch (isIso() ? DateOrder.YEAR_FIRST : order) {
      case YEAR_FIRST -> micros(0, parts[1], parts[2]);
      case DAY_FIRST -> micros(2, parts[1], parts[0]);
      case MONTH_FIRST -> micros(2, parts[0], parts[1]);
    };
  }

  private long micros(int yearPart, int month, int day) {
    int year = digits[yearPart] == 2 ? fullYear(parts[yearPart]) : parts[yearPart];
    boolean valid =
        isYear(year)
            && month >= 1
            && month <= 12
            && day >= 1
            && day <= Month.of(month).length(Year.isLeap(year));
    return valid ? LocalDate.of(year, month, day).toEpochDay() * DAY + Math.max(0, clock) : INVALID;
  }

  public static boolean isYear(double year) {
    return year >= 1600 && year < 2300;
  }

  public static int fullYear(int twoDigits) {
    return twoDigits + (twoDigits < CENTURY_PIVOT ? 2000 : 1900);
  }

  public static LocalDateTime dateTime(long micros) {
    int nanos = (int) Math.floorMod(micros, SECOND) * 1000;
    return LocalDateTime.ofEpochSecond(Math.floorDiv(micros, SECOND), nanos, ZoneOffset.UTC);
  }
}
