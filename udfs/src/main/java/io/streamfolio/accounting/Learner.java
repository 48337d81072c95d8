package io.streamfolio.accounting;

import io.streamfolio.Relisting;
import io.streamfolio.StatePart;
import io.streamfolio.allocators.Allocator;
import io.streamfolio.allocators.Optimising;
import io.streamfolio.allocators.Setting;
import io.streamfolio.allocators.Spec;
import io.streamfolio.allocators.benchmark.Fixed;
import io.streamfolio.mandate.Optimiser;
import io.streamfolio.numerics.ArrayIo;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import org.hipparchus.exception.MathRuntimeException;
import org.jspecify.annotations.Nullable;

/**
 * Runs an allocator on the current members of a universe. If it fails numerically, its targets are
 * NaN from then on, which the ledger reports.
 */
public final class Learner implements Policy {
  private static final StatePart PART = new StatePart("learner", 2);
  private final Spec spec;
  private final Terms terms;
  private int listed;

  // The schedule that the allocator was made for, which its state may depend on.
  private int training;
  private int rebalance;

  private int[] members = new int[0];
  private double[] scratch = new double[0];
  private @Nullable Allocator allocator;
  private @Nullable RuntimeException fault;

  /** The row just observed, if the weights are the user's own. */
  private @Nullable Row given;

  public Learner(Spec spec, Terms terms) {
    this.spec = spec;
    this.terms = terms;
    training = terms.training();
    rebalance = terms.rebalance();
  }

  @Override
  public void observe(Row row) {
    given = Fixed.is(spec.type()) ? row : null;
    if (row.number() == 0) {
      listed = row.returns().length;
      allocator = create(row.members().length);
    } else if (allocator != null) {
      for (int m = 0; m < members.length; m++) {
        scratch[m] = row.returns()[members[m]];
      }
      try {
        allocator.observe(scratch);
        if (row.change() != null) {
          allocator = allocator.follow(row.change());
        }
      } catch (ArithmeticException | MathRuntimeException e) {
        fail(e);
      }
    }
    setMembers(row.members());
  }

  private void fail(RuntimeException cause) {
    allocator = null;
    fault = cause;
  }

  /** The numerical failure that its allocator has thrown, if any. A restore forgets it. */
  public Optional<RuntimeException> fault() {
    return Optional.ofNullable(fault);
  }

  private Allocator create(int count) {
    return spec.create(setting(count, training, rebalance));
  }

  private Setting setting(int count, int trainingRows, int interval) {
    Setting now = terms.setting(listed);
    return new Setting(
        count,
        listed,
        trainingRows,
        interval,
        now.logSignal(),
        now.limits(),
        now.further(),
        now.cost());
  }

  /**
   * Takes on the terms' schedule, unless the allocator's state may be laid out by the stored one.
   */
  private void readSchedule(DataInput in) throws IOException {
    int formerTraining = in.readInt();
    int formerInterval = in.readInt();
    if ((formerTraining != training || formerInterval != rebalance)
        && !spec.fitsBoth(
            setting(1, formerTraining, formerInterval), setting(1, training, rebalance))) {
      training = formerTraining;
      rebalance = formerInterval;
    }
  }

  private void setMembers(int[] current) {
    members = current;
    if (scratch.length != current.length) {
      scratch = new double[current.length];
    }
  }

  @Override
  public void target(double[] weights) {
    decide(weights, false);
  }

  @Override
  public @Nullable Optimiser propose(double[] weights) {
    return decide(weights, true);
  }

  private @Nullable Optimiser decide(double[] weights, boolean mayPose) {
    if (given != null) {
      System.arraycopy(Fixed.target(given), 0, weights, 0, weights.length);
      return null;
    }
    Optimiser problem = null;
    try {
      Arrays.fill(scratch, 0);
      if (mayPose && allocator instanceof Optimising optimising) {
        problem = optimising.propose(scratch);
      } else if (allocator != null) {
        allocator.target(scratch);
      }
    } catch (ArithmeticException | MathRuntimeException e) {
      fail(e);
    }
    Arrays.fill(weights, 0);
    for (int m = 0; m < members.length; m++) {
      weights[members[m]] = allocator == null ? Double.NaN : scratch[m];
    }
    return problem;
  }

  @Override
  public Map<String, Double> diagnostics() {
    return allocator == null ? Map.of() : allocator.diagnostics();
  }

  @Override
  public void write(DataOutput out) throws IOException {
    PART.write(out, this::writeContent);
  }

  private void writeContent(DataOutput out) throws IOException {
    out.writeInt(listed);
    out.writeInt(training);
    out.writeInt(rebalance);
    ArrayIo.writeInts(out, members);
    out.writeBoolean(allocator != null);
    if (allocator != null) {
      part(allocator).write(out, allocator::write);
    }
  }

  private StatePart part(Allocator made) {
    return new StatePart(spec.type().name(), made.stateVersion());
  }

  /** Reads what this or an earlier release wrote. */
  @Override
  public void read(DataInput in) throws IOException {
    PART.read(in, this::read);
  }

  private void read(DataInput in, int version) throws IOException {
    listed = in.readInt();
    if (version >= 2) {
      readSchedule(in);
    }
    setMembers(Relisting.places(in, ArrayIo.readInts(in)));
    if (in.readBoolean()) {
      allocator = create(members.length);
      if (version == StatePart.UNLABELLED) {
        allocator.read(in, 1);
      } else {
        part(allocator).read(in, allocator::read);
      }
    }
  }
}
