package io.streamfolio.sweep.walkforward;

import io.streamfolio.accounting.Row;
import io.streamfolio.sweep.plan.ParameterSpace;
import io.streamfolio.sweep.plan.Plan;
import io.streamfolio.sweep.plan.SignalPlan;
import io.streamfolio.sweep.plan.Sweep;
import io.streamfolio.sweep.run.Ballot;
import io.streamfolio.sweep.run.Outlets;
import io.streamfolio.sweep.run.Shard;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.List;
import java.util.stream.IntStream;

/** A self-tuning portfolio: it runs a whole sweep within itself, and follows the best of it. */
public final class WalkForward extends Follower {
  /** The diagnostic that gives the number of the grid point picked. */
  public static final String POINT = "point";

  /** The diagnostic that gives that point's recent Sharpe ratio. */
  public static final String SHARPE = "sharpe";

  private final Shard shard;

  /** The sweep must have one variant of the terms, and they must walk forward. */
  public WalkForward(Sweep sweep) {
    super(0);
    ParameterSpace space = sweep.space();
    shard = new Shard(space, () -> everyLayout(space), false);
  }

  private static List<SignalPlan> everyLayout(ParameterSpace space) {
    Plan plan = Plan.of(space, 1);
    return IntStream.range(0, plan.shards()).mapToObj(plan::layouts).flatMap(List::stream).toList();
  }

  @Override
  public void observe(Row row) {
    Outlets outlets = new Outlets(outcome -> {}, event -> {}, new Ballot());
    shard.accept(List.of(row), outlets);
    follow(outlets.ballot());
    super.observe(row);
  }

  @Override
  public void write(DataOutput out) throws IOException {
    shard.write(out);
  }

  @Override
  public void read(DataInput in) throws IOException {
    shard.read(in);
  }
}
