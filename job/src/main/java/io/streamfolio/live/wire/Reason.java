package io.streamfolio.live.wire;

import java.util.Locale;

/** Why a message of the tick or events topic was not used. */
public enum Reason {
  MALFORMED,
  OVERSIZED,
  NON_POSITIVE,
  LATE,
  FUTURE,
  UNKNOWN_DATE,
  EXPIRED;

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
