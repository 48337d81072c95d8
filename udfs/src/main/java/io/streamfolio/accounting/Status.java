package io.streamfolio.accounting;

import java.util.Locale;

/** How a portfolio stands. State stores the ordinal, so a new constant goes last. */
public enum Status {
  OK,
  /** It lost everything, and scoring stopped there. */
  RUINED,
  /** Its numbers stopped being finite. */
  FAILED;

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
