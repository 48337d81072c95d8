package io.streamfolio.sweep.run;

import io.streamfolio.accounting.Row;
import io.streamfolio.sweep.plan.SignalPlan;
import java.util.List;

/** The backtests of a {@link SignalPlan}, at work. */
interface Group extends Stateful {
  /** What {@link #read} needs a new group to be made from. */
  SignalPlan layout();

  /** Takes the next rows, from row 0 on. */
  void accept(List<Row> rows, Scratch scratch, Outlets outlets);

  /** Reports, after the last row. */
  void finish(Scratch scratch, Outlets outlets);
}
