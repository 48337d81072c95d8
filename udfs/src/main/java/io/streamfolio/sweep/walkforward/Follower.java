package io.streamfolio.sweep.walkforward;

import io.streamfolio.accounting.Policy;
import io.streamfolio.accounting.Row;
import io.streamfolio.sweep.run.Ballot;
import io.streamfolio.sweep.run.Ballot.Pick;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Holds the winner of each ballot or its blend, or equal weights while there is none. It has no
 * state.
 */
class Follower implements Policy {
  private final int variant;
  private Ballot ballot = new Ballot();
  private int[] members = new int[0];
  private @Nullable Pick pick;

  Follower(int variant) {
    this.variant = variant;
  }

  /** Sets the ballot that covers the coming rows. */
  final void follow(Ballot next) {
    ballot = next;
  }

  @Override
  public void observe(Row row) {
    members = row.members();
    pick = ballot.winner(row.number(), variant);
    double[] blend = ballot.blend(row.number(), variant);
    pick = pick == null || blend == null ? pick : new Pick(pick.point(), pick.sharpe(), blend);
  }

  @Override
  public final void target(double[] weights) {
    if (pick != null) {
      System.arraycopy(pick.target(), 0, weights, 0, weights.length);
      return;
    }
    Arrays.fill(weights, 0);
    for (int member : members) {
      weights[member] = 1.0 / members.length;
    }
  }

  @Override
  public final Map<String, Double> diagnostics() {
    return pick == null
        ? Map.of()
        : Map.of(WalkForward.POINT, (double) pick.point(), WalkForward.SHARPE, pick.sharpe());
  }

  @Override
  public void write(DataOutput out) throws IOException {}

  @Override
  public void read(DataInput in) throws IOException {}
}
