package io.streamfolio.operators.state;

import static java.util.Objects.requireNonNull;

import io.streamfolio.BadInputException;
import io.streamfolio.Relisting;
import io.streamfolio.accounting.Learner;
import io.streamfolio.accounting.Policy;
import io.streamfolio.accounting.Row;
import io.streamfolio.mandate.Optimiser;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps what a policy throws from reaching other portfolios. Once it has thrown, it is not called
 * again.
 */
final class GuardedPolicy implements Policy {
  private static final Logger LOG = LoggerFactory.getLogger(GuardedPolicy.class);
  private static final int LONGEST_FAILURE = 1000;

  private interface Call {
    void on(Policy policy) throws IOException;
  }

  /** Whether the state that is to be read has an {@link Enclosure}. */
  private final boolean enclosed;

  private @Nullable Policy policy;
  private Map<String, Double> diagnostics = Map.of();

  /** Empty while all is well. A checkpoint's own thread may set it. */
  private volatile String failure = "";

  private volatile @Nullable Throwable thrown;

  GuardedPolicy(Supplier<Policy> maker, boolean enclosed) {
    this.enclosed = enclosed;
    try {
      policy = maker.get();
    } catch (BadInputException refusal) {
      throw refusal;
    } catch (RuntimeException | Error e) {
      fail(e);
    }
  }

  /** What it threw, in words; empty if nothing. */
  String failure() {
    return failure;
  }

  /** A learner takes this kind itself, and has the ledger report a failure. */
  Optional<String> numericalFault() {
    return policy instanceof Learner learner
        ? learner.fault().map(GuardedPolicy::describe)
        : Optional.empty();
  }

  void rethrow() {
    if (thrown instanceof RuntimeException unchecked) {
      throw unchecked;
    } else if (!failure.isEmpty()) {
      throw new IllegalStateException(failure, thrown);
    }
  }

  private @Nullable Throwable attempt(Call call) {
    try {
      if (policy != null && failure.isEmpty()) {
        call.on(policy);
      }
      return null;
    } catch (Exception | Error e) {
      return e;
    }
  }

  private void fail(@Nullable Throwable cause) {
    if (cause == null) {
      return;
    }
    // Memory runs out for whoever happens to ask next.
    if (cause instanceof OutOfMemoryError shortage) {
      throw shortage;
    }
    LOG.warn("an allocator has failed", cause);
    thrown = cause;
    failure = describe(cause);
  }

  private static String describe(Throwable cause) {
    StackTraceElement[] calls = cause.getStackTrace();
    String words = cause + (calls.length == 0 ? "" : " at " + calls[0]);
    return words.substring(0, Math.min(words.length(), LONGEST_FAILURE));
  }

  @Override
  public void observe(Row row) {
    fail(attempt(inner -> inner.observe(row)));
  }

  @Override
  public void target(double[] weights) {
    decide(weights, inner -> inner.target(weights));
  }

  @Override
  public @Nullable Optimiser propose(double[] weights) {
    AtomicReference<Optimiser> problem = new AtomicReference<>();
    decide(weights, inner -> problem.set(inner.propose(weights)));
    return problem.get();
  }

  private void decide(double[] weights, Call call) {
    fail(
        attempt(
            inner -> {
              call.on(inner);
              diagnostics = Map.copyOf(inner.diagnostics());
            }));
    if (!failure.isEmpty()) {
      Arrays.fill(weights, Double.NaN);
    }
  }

  @Override
  public Map<String, Double> diagnostics() {
    return diagnostics;
  }

  @Override
  public void write(DataOutput out) throws IOException {
    Throwable problem;
    // A cancelled checkpoint or a full disk is no fault of the policy's, and is thrown from here.
    try (Enclosure.Out enclosure = new Enclosure.Out(out)) {
      problem = attempt(inner -> inner.write(new DataOutputStream(enclosure)));
    }
    fail(problem);
    out.writeUTF(failure);
  }

  @Override
  public void read(DataInput in) throws IOException {
    if (!enclosed) {
      rethrow();
      requireNonNull(policy).read(in);
      return;
    }
    Throwable problem;
    try (Enclosure.In enclosure = new Enclosure.In(in)) {
      problem = attempt(inner -> inner.read(Relisting.within(in, enclosure)));
    }
    String former = in.readUTF();
    if (!former.isEmpty()) {
      failure = former;
    } else if (problem instanceof BadInputException newerState) {
      throw newerState;
    } else {
      fail(problem);
    }
  }
}
