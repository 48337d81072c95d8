package io.streamfolio.operators;

import io.streamfolio.accounting.Event;
import io.streamfolio.accounting.Row;
import io.streamfolio.sweep.Ballot;
import io.streamfolio.sweep.Findings;
import io.streamfolio.sweep.Outcome;
import io.streamfolio.sweep.Plan;
import io.streamfolio.sweep.Shard;
import io.streamfolio.sweep.Step;
import java.io.IOException;
import java.util.ArrayList;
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
  public static final OutputTag<Event> EVENTS = new OutputTag<>("events", EventFormat.TYPE);

  /** Each shard's candidates in each batch, if the sweep walks forward. */
  public static final OutputTag<Vote> VOTES = new OutputTag<>("votes", Vote.TYPE);

  private final Plan.Recipe recipe;
  private final ArrayList<String> keys;

  private transient Plan plan;
  private transient ValueState<Held> state;
  private transient WorkDone work;

  /** The i-th of the keys stands for shard i. */
  public ShardFunction(Plan.Recipe recipe, List<String> keys) {
    this.recipe = recipe;
    this.keys = new ArrayList<>(keys);
  }

  @Override
  public void open(OpenContext context) {
    plan = recipe.plan();
    state = Held.state(getRuntimeContext(), "shard");
    work = new WorkDone(getRuntimeContext());
  }

  @Override
  public void processElement(Batch batch, Context context, Collector<Outcome> out)
      throws IOException {
    int number = keys.indexOf(batch.shard());
    Shard shard = Held.get(state, Shard.class, () -> plan.newShard(number));
    Findings findings =
        new Findings(out::collect, event -> context.output(EVENTS, event), new Ballot());
    shard.accept(batch.steps(), findings);
    work.add((long) plan.backtests(number) * batch.steps().size());
    if (recipe.sweep().terms().walksForward()) {
      // Every shard has the same rows, so one copy is enough.
      List<Row> rows = number == 0 ? batch.steps().stream().map(Step::row).toList() : List.of();
      context.output(VOTES, new Vote(batch.lastRow(), 1, rows, findings.ballot()));
    }
    if (batch.lastRow() == recipe.sweep().rows()) {
      shard.finish(findings);
      state.clear();
    } else {
      Held.put(state, shard);
    }
  }
}
