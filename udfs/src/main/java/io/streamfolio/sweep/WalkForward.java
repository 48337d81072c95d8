package io.streamfolio.sweep;

import io.streamfolio.accounting.Row;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** A self-tuning portfolio: it runs a whole sweep within itself, and follows the best of it. */
public final class WalkForward extends Follower {
  /** The diagnostic that gives the number of the grid point picked. */
  public static final String POINT = "point";

  /** The diagnostic that gives that point's recent Sharpe ratio. */
  public static final String SHARPE = "sharpe";

  private final Plan plan;
  private final List<Features> families;
  private final List<Shard> shards;

  /** The sweep must have one variant of the terms, and they must walk forward. */
  public WalkForward(Sweep sweep) {
    super(0);
    plan = new Plan.Recipe(sweep, 1, List.of()).plan();
    families = IntStream.range(0, plan.families()).mapToObj(plan::newFeatures).toList();
    shards = IntStream.range(0, plan.shards()).mapToObj(plan::newShard).toList();
  }

  @Override
  public void observe(Row row) {
    Findings findings = new Findings(outcome -> {}, event -> {}, new Ballot());
    for (int family = 0; family < families.size(); family++) {
      Step step = families.get(family).observe(row);
      for (int shard = plan.firstShard(family); shard < plan.endShard(family); shard++) {
        shards.get(shard).accept(List.of(plan.share(step, shard)), findings);
      }
    }
    follow(findings.ballot());
    super.observe(row);
  }

  private List<Stateful> parts() {
    List<Stateful> parts = new ArrayList<>(families);
    parts.addAll(shards);
    return parts;
  }

  @Override
  public void write(DataOutput out) throws IOException {
    for (Stateful part : parts()) {
      part.write(out);
    }
  }

  @Override
  public void read(DataInput in) throws IOException {
    for (Stateful part : parts()) {
      part.read(in);
    }
  }
}
