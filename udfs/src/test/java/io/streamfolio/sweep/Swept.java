package io.streamfolio.sweep;

import io.streamfolio.Simulation;
import io.streamfolio.accounting.Event;
import io.streamfolio.accounting.Row;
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
record Swept(Space space, Map<Integer, Outcome> outcomes, List<Event> walks) {
  /** Runs it, saving and restoring all its parts every so many rows. */
  static Swept of(Sweep sweep, double[][] bars, int parallelism, int restoreEvery)
      throws IOException {
    Plan plan = new Plan.Recipe(sweep, parallelism, List.of()).plan();
    Swept swept = new Swept(plan.space(), new TreeMap<>(), new ArrayList<>());
    List<Row> rows = Simulation.rows(sweep.terms(), bars);
    Findings findings =
        new Findings(
            outcome -> swept.outcomes.put(outcome.point(), outcome), event -> {}, new Ballot());
    for (int family = 0; family < plan.families(); family++) {
      Features features = plan.newFeatures(family);
      List<Step> steps = new ArrayList<>();
      for (Row row : rows) {
        steps.add(features.observe(row));
        features =
            steps.size() % restoreEvery == 0
                ? restored(features, plan.newFeatures(family))
                : features;
      }
      for (int number = plan.firstShard(family); number < plan.endShard(family); number++) {
        Shard shard = plan.newShard(number);
        for (int n = 1; n <= steps.size(); n++) {
          shard.accept(List.of(plan.share(steps.get(n - 1), number)), findings);
          shard = n % restoreEvery == 0 ? restored(shard, plan.newShard(number)) : shard;
        }
        shard.finish(findings);
      }
    }
    new Walkers(plan.space()).accept(rows, findings.ballot(), swept.walks::add);
    return swept;
  }

  static Swept of(Sweep sweep, double[][] bars) throws IOException {
    return of(sweep, bars, 2, Integer.MAX_VALUE);
  }

  static <T extends Stateful> T restored(Stateful former, T fresh) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    former.write(new DataOutputStream(bytes));
    fresh.read(new DataInputStream(new ByteArrayInputStream(bytes.toByteArray())));
    return fresh;
  }

  List<Event.Decided> picks(int variant) {
    return walks.stream()
        .filter(
            event ->
                event instanceof Event.Decided && event.portfolio().equals(Walkers.name(variant)))
        .map(Event.Decided.class::cast)
        .toList();
  }
}
