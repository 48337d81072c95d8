package io.streamfolio.input.audit;

import java.util.List;

/**
 * What a market holds of one instrument.
 *
 * @param values the number of bars in which it has a value
 * @param first the time of the first of them, if there is one
 * @param last the time of the last
 * @param gaps the number of bars between those two in which it has none
 * @param suspects what looks wrong in its values, the first few of each kind
 */
public record Coverage(
    String instrument, long values, long first, long last, long gaps, List<String> suspects) {
  /** The instrument and its suspects, as a warning has them. */
  public String describeSuspects() {
    return instrument + ": " + String.join("; ", suspects);
  }
}
