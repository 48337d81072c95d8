package io.streamfolio.operators.steps;

import io.streamfolio.accounting.Event;
import io.streamfolio.operators.state.SweepState;
import io.streamfolio.operators.state.Vote;
import io.streamfolio.sweep.plan.Sweep;
import io.streamfolio.sweep.walkforward.WalkForwardPortfolios;
import org.apache.flink.api.common.functions.OpenContext;
import org.apache.flink.api.common.state.MapState;
import org.apache.flink.api.common.state.MapStateDescriptor;
import org.apache.flink.api.common.state.ValueState;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.streaming.api.functions.KeyedProcessFunction;
import org.apache.flink.util.Collector;

/**
 * Trades a sweep's walk-forward portfolios through each batch once every shard has voted on it. A
 * shard votes in order of time, so batches become complete in that order too. It takes one key.
 */
public final class WalkForwardFunction extends KeyedProcessFunction<String, Vote, Event> {
  private static final long serialVersionUID = 1;

  private final Sweep sweep;
  private final int shards;

  private transient MapState<Long, Vote> counted;
  private transient ValueState<SweepState> state;

  public WalkForwardFunction(Sweep sweep, int shards) {
    this.sweep = sweep;
    this.shards = shards;
  }

  @Override
  public void open(OpenContext context) {
    counted =
        getRuntimeContext().getMapState(new MapStateDescriptor<>("votes", Types.LONG, Vote.TYPE));
    state = SweepState.state(getRuntimeContext(), "walkers");
  }

  @Override
  public void processElement(Vote vote, Context context, Collector<Event> out) throws Exception {
    Vote earlier = counted.get(vote.lastRow());
    Vote total = earlier == null ? vote : earlier.and(vote);
    if (total.shards() < shards) {
      counted.put(total.lastRow(), total);
      return;
    }
    counted.remove(total.lastRow());
    WalkForwardPortfolios walkers =
        SweepState.get(
            state, WalkForwardPortfolios.class, () -> new WalkForwardPortfolios(sweep.space()));
    walkers.accept(total.rows(), total.ballot(), out::collect);
    SweepState.put(state, walkers);
    if (total.lastRow() == sweep.rows()) {
      walkers.finish(out::collect);
    }
  }
}
