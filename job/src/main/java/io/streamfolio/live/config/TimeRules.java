package io.streamfolio.live.config;

import io.streamfolio.yaml.Section;
import java.io.Serializable;

/**
 * How the {@code MarketClock} treats time. All are milliseconds.
 *
 * @param lateness how far a tick may be behind the newest of its partition
 * @param idleAfter how long a fully read partition may be silent before it stops holding bars open
 * @param closeAfter how long the whole market is silent before the clock closes bars, or {@link
 *     #NEVER}
 * @param maxAhead how far a tick's time may be ahead of the moment it was sent
 * @param maxGap the longest step forward that one tick can make without another to confirm it
 */
public record TimeRules(long lateness, long idleAfter, long closeAfter, long maxAhead, long maxGap)
    implements Serializable {
  public static final long NEVER = Long.MAX_VALUE;

  static TimeRules of(Section config, long longestBar) {
    long lateness =
        config.has("lateness") && config.text("lateness").matches("0 ?[a-z]{0,2}")
            ? 0
            : config.millis("lateness", 2_000);
    long least = Math.max(longestBar, lateness);
    long maxGap = config.millis("max-gap", Math.max(3_600_000, 10 * least));
    if (maxGap < least) {
      throw config.refusal("max-gap", "max-gap must be at least the longest bar and the lateness");
    }
    return new TimeRules(
        lateness,
        config.millis("idle-after", 5_000),
        config.millis("close-after", NEVER),
        config.millis("max-ahead", 60_000),
        maxGap);
  }
}
