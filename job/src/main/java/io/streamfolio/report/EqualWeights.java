package io.streamfolio.report;

import io.streamfolio.accounting.OptionKey;
import io.streamfolio.accounting.Row;
import io.streamfolio.accounting.Status;
import io.streamfolio.accounting.Terms;
import io.streamfolio.accounting.Universe;
import io.streamfolio.market.MarketRules;
import io.streamfolio.operators.Bar;
import io.streamfolio.selection.Trials;
import io.streamfolio.sweep.plan.Plan;
import io.streamfolio.sweep.plan.Sweep;
import io.streamfolio.sweep.run.Ballot;
import io.streamfolio.sweep.run.Outlets;
import io.streamfolio.sweep.run.Shard;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * Runs {@code naive} under each variant of a sweep's terms, for the sweep to be judged against. It
 * is too quick to need a job.
 */
public final class EqualWeights {
  private static final int BATCH = 256;

  private EqualWeights() {}

  /** Takes what gives the market's bars. */
  public static Trials of(Sweep sweep, MarketRules rules, Consumer<Consumer<Bar>> bars) {
    Terms terms =
        sweep
            .terms()
            .with(OptionKey.WALK_FORWARD, "none")
            .with(OptionKey.WALK_FORWARD_RULE, "best");
    Plan plan =
        Plan.of(
            new Sweep(List.of("naive"), terms, sweep.lists(), sweep.instruments(), sweep.rows())
                .space(),
            1);
    Trials trials = new Trials(plan.space().size(), sweep.scoredRows());
    Outlets outlets =
        new Outlets(
            outcome -> {
              if (outcome.metrics().status() != Status.FAILED) {
                trials.set(outcome.point(), outcome.blockSums(), outcome.blockSquares());
              }
            },
            event -> {},
            new Ballot());
    List<Shard> shards =
        IntStream.range(0, plan.shards()).mapToObj(number -> Shard.of(plan, number)).toList();
    Universe universe = new Universe(rules, terms);
    List<Row> batch = new ArrayList<>();
    bars.accept(
        bar -> {
          batch.addAll(universe.accept(bar.time(), bar.values(), bar.detail(), notice -> {}));
          if (batch.size() >= BATCH
              || (!batch.isEmpty() && batch.get(batch.size() - 1).number() == sweep.rows())) {
            shards.forEach(shard -> shard.accept(batch, outlets));
            batch.clear();
          }
        });
    shards.forEach(shard -> shard.finish(outlets));
    return trials;
  }
}
