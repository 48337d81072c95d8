package io.streamfolio.sweep;

import io.streamfolio.accounting.Event;
import io.streamfolio.accounting.Policy;
import io.streamfolio.accounting.Portfolio;
import io.streamfolio.accounting.Row;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.List;
import java.util.Map;

/** One backtest that reports all its events, under its point's number. */
final class Trace implements Unit {
  private final String name;
  private final Cohort cohort;
  private final Portfolio portfolio;

  Trace(Space space, Slot slot, Cohort cohort) {
    this.cohort = cohort;
    int point = space.point(slot.grid(), slot.specs()[0], slot.variants()[0]);
    name = Integer.toString(point);
    portfolio =
        new Portfolio(name, space.sweep().instruments(), new Lane(cohort), space.terms(point));
  }

  @Override
  public void accept(List<Step> steps, Findings findings) {
    for (Step step : steps) {
      cohort.observe(step);
      portfolio.accept(step.row, findings.events());
    }
  }

  @Override
  public void finish(Findings findings) {
    findings.events().accept(new Event.Finished(name, portfolio.metrics()));
  }

  @Override
  public void write(DataOutput out) throws IOException {
    portfolio.write(out);
  }

  @Override
  public void read(DataInput in) throws IOException {
    portfolio.read(in);
  }

  /** The first lane of a cohort that has seen each row already. */
  private record Lane(Cohort cohort) implements Policy {
    @Override
    public void observe(Row row) {}

    @Override
    public void target(double[] weights) {
      cohort.target(0, weights);
    }

    @Override
    public Map<String, Double> diagnostics() {
      return cohort instanceof Cohort.Single single ? single.policy().diagnostics() : Map.of();
    }

    @Override
    public void write(DataOutput out) throws IOException {
      cohort.write(out);
    }

    @Override
    public void read(DataInput in) throws IOException {
      cohort.read(in);
    }
  }
}
