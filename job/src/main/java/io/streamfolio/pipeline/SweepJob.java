package io.streamfolio.pipeline;

import io.streamfolio.operators.Batch;
import io.streamfolio.operators.EventFormat;
import io.streamfolio.operators.FeatureFunction;
import io.streamfolio.operators.OutcomeFormat;
import io.streamfolio.operators.ShardFunction;
import io.streamfolio.operators.WalkForwardFunction;
import io.streamfolio.sweep.Outcome;
import io.streamfolio.sweep.Plan;
import io.streamfolio.sweep.Sweep;
import io.streamfolio.sweep.Walkers;
import java.io.IOException;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.core.fs.Path;
import org.apache.flink.streaming.api.datastream.SingleOutputStreamOperator;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;

/**
 * bars → key by family → shared features → key by shard → backtests → outcomes, and → votes → walk
 * forward. The best backtests are known only afterwards, so a second job traces those alone.
 */
public record SweepJob(Runner runner, BarSource source) {
  private static final String OUTCOMES = "outcomes";

  /**
   * Runs every backtest, and gives their outcomes in no order.
   *
   * @param progress is told the number of rows done, summed over the backtests
   */
  public void run(Sweep sweep, LongConsumer progress, Consumer<Outcome> outcomes)
      throws IOException {
    Plan.Recipe recipe = new Plan.Recipe(sweep, runner.parallelism(), List.of());
    Plan plan = recipe.plan();
    runner.run(
        "Streamfolio sweep",
        env -> {
          SingleOutputStreamOperator<Outcome> shards = shards(env, recipe, plan);
          shards
              .sinkTo(RecordFiles.sink(new OutcomeFormat(), folder("sweep"), outcome -> OUTCOMES))
              .name("outcomes")
              .uid("outcomes");
          if (sweep.terms().walksForward()) {
            shards
                .getSideOutput(ShardFunction.VOTES)
                .keyBy(vote -> "all", Types.STRING)
                .process(new WalkForwardFunction(sweep, plan.shards()), EventFormat.TYPE)
                .name("walk forward")
                .uid("walk-forward")
                .sinkTo(Journal.sink(folder("walks")))
                .name("journals")
                .uid("journals");
          }
        },
        progress);
    for (Path part : RecordFiles.parts(new Path(folder("sweep"), OUTCOMES))) {
      RecordReader.forEach(new OutcomeFormat(), part, outcomes);
    }
  }

  /** The walk forward under one variant of the terms, after {@link #run}. */
  public Journal walkForward(int variant) {
    return new Journal(folder("walks"), Walkers.name(variant));
  }

  /** Runs some of a sweep's points again, and returns a journal for each. */
  public List<Journal> trace(Sweep sweep, List<Integer> points, LongConsumer progress) {
    if (!points.isEmpty()) {
      Plan.Recipe recipe = new Plan.Recipe(sweep, runner.parallelism(), points);
      runner.run(
          "Streamfolio sweep: the best backtests",
          env ->
              shards(env, recipe, recipe.plan())
                  .getSideOutput(ShardFunction.EVENTS)
                  .sinkTo(Journal.sink(folder("traces")))
                  .name("journals")
                  .uid("traces"),
          progress);
    }
    return points.stream().map(point -> new Journal(folder("traces"), point.toString())).toList();
  }

  private SingleOutputStreamOperator<Outcome> shards(
      StreamExecutionEnvironment env, Plan.Recipe recipe, Plan plan) {
    List<String> keys = SpreadKeys.of(plan.shards(), env);
    return Copies.keyed(source.bars(env), List.copyOf(keys.subList(0, plan.families())))
        .process(new FeatureFunction(recipe, keys), Batch.TYPE)
        .name("features")
        .uid("features")
        .keyBy(Batch::shard, Types.STRING)
        .process(new ShardFunction(recipe, keys), OutcomeFormat.TYPE)
        .name("shards")
        .uid("shards");
  }

  private Path folder(String name) {
    return runner.workspace().path(name);
  }
}
