package io.streamfolio.operators;

import io.streamfolio.accounting.Row;
import io.streamfolio.accounting.Universe;
import io.streamfolio.sweep.Features;
import io.streamfolio.sweep.Plan;
import io.streamfolio.sweep.Stateful;
import io.streamfolio.sweep.Step;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.flink.api.common.functions.OpenContext;
import org.apache.flink.api.common.state.ValueState;
import org.apache.flink.streaming.api.functions.KeyedProcessFunction;
import org.apache.flink.util.Collector;

/** Computes the features of each family of a sweep, and sends them to its shards in batches. */
public final class FeatureFunction extends KeyedProcessFunction<String, Bar, Batch> {
  private static final long serialVersionUID = 1;
  private static final int BATCH_ROWS = 128;

  private final Plan.Recipe recipe;
  private final ArrayList<String> keys;

  private transient Plan plan;
  private transient ValueState<Held> state;

  /** The i-th of the keys stands for family i in the input, and for shard i in the output. */
  public FeatureFunction(Plan.Recipe recipe, List<String> keys) {
    this.recipe = recipe;
    this.keys = new ArrayList<>(keys);
  }

  @Override
  public void open(OpenContext context) {
    plan = recipe.plan();
    state = Held.state(getRuntimeContext(), "family");
  }

  @Override
  public void processElement(Bar bar, Context context, Collector<Batch> out) throws IOException {
    Family family = Held.get(state, Family.class, () -> new Family(keys.indexOf(bar.portfolio())));
    for (Row row : family.universe.accept(bar.time(), bar.values())) {
      family.waiting.add(family.features.observe(row));
      if (family.waiting.size() == BATCH_ROWS || row.number() == recipe.sweep().rows()) {
        family.send(out);
      }
    }
    Held.put(state, family);
  }

  private final class Family implements Stateful {
    final int number;
    final Universe universe = new Universe(recipe.sweep().instruments(), recipe.sweep().terms());
    final Features features;
    final List<Step> waiting = new ArrayList<>();

    Family(int number) {
      this.number = number;
      features = plan.newFeatures(number);
    }

    void send(Collector<Batch> out) {
      for (int shard = plan.firstShard(number); shard < plan.endShard(number); shard++) {
        List<Step> steps = new ArrayList<>(waiting.size());
        for (Step step : waiting) {
          steps.add(plan.share(step, shard));
        }
        out.collect(new Batch(keys.get(shard), steps));
      }
      waiting.clear();
    }

    @Override
    public void write(DataOutput out) throws IOException {
      universe.write(out);
      features.write(out);
      Batch.write(waiting, out);
    }

    @Override
    public void read(DataInput in) throws IOException {
      universe.read(in);
      features.read(in);
      waiting.addAll(Batch.read(in));
    }
  }
}
