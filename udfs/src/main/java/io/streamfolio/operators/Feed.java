package io.streamfolio.operators;

import java.io.Serializable;
import java.util.List;

/** The bars that one portfolio wants: of which instruments, in which order, and how long. */
public record Feed(String portfolio, List<String> instruments, long barMillis)
    implements Serializable {
  public Feed {
    instruments = List.copyOf(instruments);
    if (barMillis <= 0) {
      throw new IllegalArgumentException("a bar must last at least a millisecond: " + barMillis);
    }
  }
}
