package io.streamfolio.pipeline;

import io.streamfolio.market.MarketRules;
import io.streamfolio.operators.Codecs;
import io.streamfolio.operators.steps.Batch;
import io.streamfolio.operators.steps.BatchFunction;
import io.streamfolio.operators.steps.ShardFunction;
import io.streamfolio.operators.steps.WalkForwardFunction;
import io.streamfolio.sweep.plan.ParameterSpace;
import io.streamfolio.sweep.plan.Plan;
import io.streamfolio.sweep.plan.Sweep;
import io.streamfolio.sweep.run.Outcome;
import io.streamfolio.sweep.walkforward.WalkForwardPortfolios;
import java.io.IOException;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.core.fs.Path;
import org.apache.flink.streaming.api.datastream.SingleOutputStreamOperator;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;

/**
 * bars → batches of rows → key by shard → signals, rules and ledgers → outcomes, and → votes → walk
 * forward. The best backtests are known only afterwards, so a second job traces those alone.
 */
public record SweepJob(Runner runner, MarketRules market, BarSource source) {
  private static final String OUTCOMES = "outcomes";

  /**
   * Runs every backtest, and gives their outcomes in no order.
   *
   * @param progress is told the number of rows done, summed over the backtests
   */
  public void run(Plan plan, LongConsumer progress, Consumer<Outcome> outcomes) throws IOException {
    Sweep sweep = plan.space().sweep();
    runner.run(
        "Streamfolio sweep",
        env -> {
          SingleOutputStreamOperator<Outcome> shards = shards(env, plan);
          shards
              .sinkTo(RecordFiles.sink(Codecs.OUTCOME, folder("sweep"), outcome -> OUTCOMES))
              .name("outcomes")
              .uid("outcomes");
          if (sweep.terms().walksForward()) {
            shards
                .getSideOutput(ShardFunction.VOTES)
                .keyBy(vote -> "all", Types.STRING)
                .process(
                    new WalkForwardFunction(sweep, plan.shards()), Codecs.EVENT.typeInformation())
                .name("walk forward")
                .uid("walk-forward")
                .sinkTo(Journal.sink(folder("walks")))
                .name("journals")
                .uid("journals");
          }
        },
        progress);
    for (Path part : RecordFiles.parts(new Path(folder("sweep"), OUTCOMES))) {
      RecordReader.forEach(Codecs.OUTCOME, part, outcomes);
    }
  }

  /** The walk forward under one variant of the terms, after {@link #run}. */
  public Journal walkForward(int variant) {
    return new Journal(folder("walks"), WalkForwardPortfolios.name(variant));
  }

  /** Runs some of a sweep's points again, and returns a journal for each. */
  public List<Journal> trace(ParameterSpace space, List<Integer> points, LongConsumer progress) {
    if (!points.isEmpty()) {
      Plan plan = Plan.tracing(space, runner.parallelism(), points);
      runner.run(
          "Streamfolio sweep: the best backtests",
          env ->
              shards(env, plan)
                  .getSideOutput(ShardFunction.EVENTS)
                  .sinkTo(Journal.sink(folder("traces")))
                  .name("journals")
                  .uid("traces"),
          progress);
    }
    return points.stream().map(point -> new Journal(folder("traces"), point.toString())).toList();
  }

  private SingleOutputStreamOperator<Outcome> shards(StreamExecutionEnvironment env, Plan plan) {
    List<String> keys = SpreadKeys.of(plan.shards(), env);
    return source
        .bars(env)
        .keyBy(bar -> "market", Types.STRING)
        .process(new BatchFunction(plan.space().sweep(), market, keys), Batch.TYPE)
        .name("rows")
        .uid("rows")
        .setParallelism(1)
        .keyBy(Batch::shard, Types.STRING)
        .process(new ShardFunction(plan, keys), Codecs.OUTCOME.typeInformation())
        .name("shards")
        .uid("shards");
  }

  private Path folder(String name) {
    return runner.workspace().path(name);
  }
}
