package io.streamfolio.sweep;

import io.streamfolio.Simulation;
import io.streamfolio.accounting.Event;
import io.streamfolio.accounting.Row;
import io.streamfolio.sweep.plan.ParameterSpace;
import io.streamfolio.sweep.plan.Plan;
import io.streamfolio.sweep.plan.Sweep;
import io.streamfolio.sweep.run.Ballot;
import io.streamfolio.sweep.run.Outcome;
import io.streamfolio.sweep.run.Outlets;
import io.streamfolio.sweep.run.Shard;
import io.streamfolio.sweep.run.Stateful;
import io.streamfolio.sweep.walkforward.WalkForwardPortfolios;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** A sweep run without Flink. */
record Swept(ParameterSpace space, Map<Integer, Outcome> outcomes, List<Event> walks) {
  /** Runs it in batches of so many rows, and saves and restores each shard after each if asked. */
  static Swept of(Sweep sweep, double[][] bars, int parallelism, int batch, boolean restores)
      throws IOException {
    Plan plan = Plan.of(sweep.space(), parallelism);
    Swept swept = new Swept(plan.space(), new TreeMap<>(), new ArrayList<>());
    List<Row> rows = Simulation.rows(sweep.terms(), bars);
    Outlets outlets =
        new Outlets(
            outcome -> swept.outcomes.put(outcome.point(), outcome), event -> {}, new Ballot());
    run(plan, rows, batch, restores, outlets);
    new WalkForwardPortfolios(plan.space()).accept(rows, outlets.ballot(), swept.walks::add);
    return swept;
  }

  static Swept of(Sweep sweep, double[][] bars) throws IOException {
    return of(sweep, bars, 1, 128, false);
  }

  static void run(Plan plan, List<Row> rows, int batch, boolean restores, Outlets outlets)
      throws IOException {
    for (int number = 0; number < plan.shards(); number++) {
      Shard shard = Shard.of(plan, number);
      for (int from = 0; from < rows.size(); from += batch) {
        shard.accept(rows.subList(from, Math.min(rows.size(), from + batch)), outlets);
        // The state alone says what the shard holds.
        shard =
            restores ? restored(shard, new Shard(plan.space(), List::of, plan.traces())) : shard;
      }
      shard.finish(outlets);
    }
  }

  static <T extends Stateful> T restored(Stateful former, T fresh) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    former.write(new DataOutputStream(bytes));
    fresh.read(new DataInputStream(new ByteArrayInputStream(bytes.toByteArray())));
    return fresh;
  }

  /** Every bit of every outcome. */
  byte[] bytes() throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    for (Outcome outcome : outcomes.values()) {
      outcome.write(new DataOutputStream(bytes));
    }
    return bytes.toByteArray();
  }

  List<Event.Decided> picks(int variant) {
    return walks.stream()
        .filter(
            event ->
                event instanceof Event.Decided
                    && event.portfolio().equals(WalkForwardPortfolios.name(variant)))
        .map(Event.Decided.class::cast)
        .toList();
  }
}
