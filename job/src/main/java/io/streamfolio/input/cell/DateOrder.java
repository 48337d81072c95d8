package io.streamfolio.input.cell;

import java.util.Locale;

/** Which part of a date such as 01/02/03 comes first. */
public enum DateOrder {
  DAY_FIRST,
  MONTH_FIRST,
  YEAR_FIRST;

  /** As written after {@code --date-format}. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
