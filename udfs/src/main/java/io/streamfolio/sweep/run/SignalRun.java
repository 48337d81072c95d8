package io.streamfolio.sweep.run;

import io.streamfolio.accounting.Row;
import io.streamfolio.allocators.Signal;
import io.streamfolio.allocators.UniverseChange;
import java.util.ArrayList;
import java.util.List;
import org.hipparchus.exception.MathRuntimeException;
import org.jspecify.annotations.Nullable;

/**
 * A signal's frames for a run of rows, which each of its rules then takes in one go.
 *
 * @param <F> the frame
 */
final class SignalRun<F> {
  /** One row's frames. They are one and the same, unless the universe changes between them. */
  static final class Step<F> {
    final Row row;

    /** Null on row 0, and after a numerical failure. */
    final @Nullable F observed;

    /** Null if nothing decides, and after a numerical failure. */
    final @Nullable F decided;

    private Step(Row row, @Nullable F observed, @Nullable F decided) {
      this.row = row;
      this.observed = observed;
      this.decided = decided;
    }
  }

  private final Schedule schedule;
  private final List<F> frames = new ArrayList<>();

  /** Null after a numerical failure. */
  private @Nullable Signal<F> signal;

  private int[] members;
  private double[] returns;

  SignalRun(@Nullable Signal<F> signal, int[] members, Schedule schedule) {
    this.signal = signal;
    this.members = members;
    this.schedule = schedule;
    returns = new double[members.length];
  }

  @Nullable Signal<F> signal() {
    return signal;
  }

  int[] members() {
    return members;
  }

  /** Runs over the next rows. The frames of the previous call are used again. */
  List<Step<F>> over(List<Row> rows) {
    List<Step<F>> steps = new ArrayList<>(rows.size());
    int used = 0;
    for (Row row : rows) {
      F observed = null;
      F decided = null;
      try {
        if (signal != null && row.number() > 0) {
          observed = frame(signal, used);
          signal.observe(returnsOfMembers(row), observed);
        }
        UniverseChange change = row.change();
        if (signal != null && change != null) {
          signal = signal.follow(change);
          frames.clear();
          used = 0;
        }
        if (signal != null && schedule.due(row) != 0) {
          decided = frame(signal, used);
          signal.decide(decided);
        }
      } catch (ArithmeticException | MathRuntimeException e) {
        signal = null;
      }
      used = Math.min(used + 1, frames.size());
      members = row.members();
      steps.add(signal == null ? new Step<>(row, null, null) : new Step<>(row, observed, decided));
    }
    return steps;
  }

  private F frame(Signal<F> maker, int index) {
    if (index == frames.size()) {
      frames.add(maker.newFrame());
    }
    return frames.get(index);
  }

  private double[] returnsOfMembers(Row row) {
    if (returns.length != members.length) {
      returns = new double[members.length];
    }
    for (int m = 0; m < members.length; m++) {
      returns[m] = row.returns()[members[m]];
    }
    return returns;
  }
}
