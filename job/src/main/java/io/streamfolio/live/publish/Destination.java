package io.streamfolio.live.publish;

import io.streamfolio.live.config.Connection;
import io.streamfolio.live.config.LiveConfig;
import io.streamfolio.live.config.LivePortfolio;
import io.streamfolio.live.wire.Framing;
import java.io.IOException;
import java.io.Serializable;
import java.security.SecureRandom;
import java.util.Set;

/**
 * Where one run of a job publishes, and what.
 *
 * @param run drawn for each submission; Flink's own restarts keep it
 * @param republish whether a start may pass over allocations that are not from its own state
 */
public record Destination(
    Connection connection,
    String allocations,
    String rejected,
    Framing framing,
    Set<String> portfolios,
    String run,
    boolean republish)
    implements Serializable {

  public static Destination of(LiveConfig config, boolean republish) throws IOException {
    return new Destination(
        config.connection,
        config.allocations,
        config.rejected,
        config.resultFraming(),
        Set.copyOf(config.portfolios.stream().map(LivePortfolio::name).toList()),
        Long.toHexString(new SecureRandom().nextLong()),
        republish);
  }

  String topicOf(Outgoing message) {
    return message.isAllocation() ? allocations : rejected;
  }
}
