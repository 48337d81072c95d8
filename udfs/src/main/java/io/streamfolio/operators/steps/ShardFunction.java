package io.streamfolio.operators.steps;

import static java.util.Objects.requireNonNull;

import io.streamfolio.accounting.Event;
import io.streamfolio.accounting.Row;
import io.streamfolio.operators.Codecs;
import io.streamfolio.operators.WorkDone;
import io.streamfolio.operators.state.SweepState;
import io.streamfolio.operators.state.Vote;
import io.streamfolio.sweep.plan.ParameterSpace;
import io.streamfolio.sweep.plan.Plan;
import io.streamfolio.sweep.plan.SignalPlan;
import io.streamfolio.sweep.plan.Sweep;
import io.streamfolio.sweep.run.Ballot;
import io.streamfolio.sweep.run.Outcome;
import io.streamfolio.sweep.run.Outlets;
import io.streamfolio.sweep.run.Shard;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import org.apache.flink.api.common.functions.OpenContext;
import org.apache.flink.api.common.state.ValueState;
import org.apache.flink.streaming.api.functions.KeyedProcessFunction;
import org.apache.flink.util.Collector;
import org.apache.flink.util.OutputTag;

/** Runs each shard's backtests over its batches, and gives their outcomes after the last. */
public final class ShardFunction extends KeyedProcessFunction<String, Batch, Outcome> {
  private static final long serialVersionUID = 1;

  /** The events of traced backtests. */
  public static final OutputTag<Event> EVENTS =
      new OutputTag<>("events", Codecs.EVENT.typeInformation());

  /** Each shard's candidates in each batch, if the sweep walks forward. */
  public static final OutputTag<Vote> VOTES = new OutputTag<>("votes", Vote.TYPE);

  private final Sweep sweep;
  private final boolean traces;
  private final HashMap<String, ArrayList<SignalPlan>> layouts = new HashMap<>();
  private final String firstKey;
  private transient ParameterSpace space;
  private transient ValueState<SweepState> state;
  private transient WorkDone work;

  /** The i-th of the keys stands for shard i. */
  public ShardFunction(Plan plan, List<String> keys) {
    sweep = plan.space().sweep();
    traces = plan.traces();
    firstKey = keys.get(0);
    for (int shard = 0; shard < plan.shards(); shard++) {
      layouts.put(keys.get(shard), new ArrayList<>(plan.layouts(shard)));
    }
  }

  @Override
  public void open(OpenContext context) {
    space = sweep.space();
    state = SweepState.state(getRuntimeContext(), "shard");
    work = new WorkDone(getRuntimeContext());
  }

  @Override
  public void processElement(Batch batch, Context context, Collector<Outcome> out)
      throws IOException {
    List<SignalPlan> own = requireNonNull(layouts.get(batch.shard()));
    Shard shard = SweepState.get(state, Shard.class, () -> new Shard(space, () -> own, traces));
    Outlets outlets =
        new Outlets(out::collect, event -> context.output(EVENTS, event), new Ballot());
    shard.accept(batch.rows(), outlets);
    work.add(own.stream().mapToLong(SignalPlan::backtests).sum() * batch.rows().size());
    if (sweep.terms().walksForward()) {
      // Every shard has the same rows, so one copy is enough.
      List<Row> rows = batch.shard().equals(firstKey) ? batch.rows() : List.of();
      context.output(VOTES, new Vote(batch.lastRow(), 1, rows, outlets.ballot()));
    }
    if (batch.lastRow() == sweep.rows()) {
      shard.finish(outlets);
      state.clear();
    } else {
      SweepState.put(state, shard);
    }
  }
}
