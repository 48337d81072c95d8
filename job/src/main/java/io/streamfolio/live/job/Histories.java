package io.streamfolio.live.job;

import java.io.Serializable;
import java.util.Map;

/**
 * The portfolios' histories, by their names. Only the job's state knows which are still needed.
 *
 * @param unreadable why each of the others could not be staged
 */
public record Histories(Map<String, StagedHistory> staged, Map<String, String> unreadable)
    implements Serializable {
  public Histories {
    staged = Map.copyOf(staged);
    unreadable = Map.copyOf(unreadable);
  }
}
