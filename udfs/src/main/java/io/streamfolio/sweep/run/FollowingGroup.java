package io.streamfolio.sweep.run;

import io.streamfolio.accounting.Row;
import io.streamfolio.accounting.Scorecard;
import io.streamfolio.mandate.Compliance;
import io.streamfolio.sweep.plan.ParameterSpace;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.stream.IntStream;

/** Backtests that hold what others do, at higher costs; see {@link Scorecard#scoreLike}. */
final class FollowingGroup extends BacktestGroup {
  private final Scorecard card;
  private final Scorecard[] leaders;
  private final int[] lanes;
  private final boolean oneLeader;

  FollowingGroup(
      ParameterSpace space, int[] points, int[] sources, Scorecard[] leaders, int[] lanes) {
    super(space, points, sources);
    this.leaders = leaders;
    this.lanes = lanes;
    oneLeader =
        IntStream.range(0, lanes.length)
            .allMatch(k -> leaders[k] == leaders[0] && lanes[k] == lanes[0]);
    card = new Scorecard(terms);
  }

  @Override
  Scorecard card() {
    return card;
  }

  @Override
  void score(Row row, Outlets outlets) {
    if (oneLeader) {
      card.scoreLikeFirst(leaders, lanes);
    } else {
      card.scoreLike(leaders, lanes);
    }
  }

  @Override
  void decide(
      int due, Row row, Targets wanted, Compliance compliance, Scratch scratch, Outlets outlets) {
    card.failLike(leaders, lanes);
  }

  @Override
  void writeLedger(DataOutput out) throws IOException {
    card.write(out);
  }

  @Override
  void readLedger(DataInput in) throws IOException {
    card.read(in);
  }
}
