package io.streamfolio.sweep;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.List;

/** The backtests under one key. */
public final class Shard implements Stateful {
  private final List<Unit> units;

  Shard(List<Unit> units) {
    this.units = units;
  }

  /** Each unit takes all the steps in turn, so that its state stays in the cache meanwhile. */
  public void accept(List<Step> steps, Findings findings) {
    units.forEach(unit -> unit.accept(steps, findings));
  }

  public void finish(Findings findings) {
    units.forEach(unit -> unit.finish(findings));
  }

  @Override
  public void write(DataOutput out) throws IOException {
    for (Unit unit : units) {
      unit.write(out);
    }
  }

  @Override
  public void read(DataInput in) throws IOException {
    for (Unit unit : units) {
      unit.read(in);
    }
  }
}
