package io.streamfolio.accounting;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.streamfolio.BadInputException;
import io.streamfolio.Simulation;
import io.streamfolio.allocators.Allocator;
import io.streamfolio.allocators.AllocatorType;
import io.streamfolio.allocators.Spec;
import io.streamfolio.allocators.UniverseChange;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInput;
import java.io.DataInputStream;
import java.io.DataOutput;
import java.io.DataOutputStream;
import java.io.IOException;
import org.junit.jupiter.api.Test;

class LearnerTest {
  private static final Terms TERMS = Simulation.terms("");

  /** A plug-in whose target shows the version at which its state was read. */
  private static final class Versioned implements Allocator {
    private final int version;
    private int readAt;

    Versioned(int version) {
      this.version = version;
    }

    @Override
    public void observe(double[] returns) {}

    @Override
    public void target(double[] weights) {
      weights[0] = readAt;
    }

    @Override
    public Allocator follow(UniverseChange change) {
      return this;
    }

    @Override
    public int stateVersion() {
      return version;
    }

    @Override
    public void write(DataOutput out) {}

    @Override
    public void read(DataInput in) {
      read(in, version);
    }

    @Override
    public void read(DataInput in, int written) {
      readAt = written;
    }
  }

  private static Learner learner(int version) {
    return new Learner(
        Spec.of(AllocatorType.of("own", "", (spec, setting) -> new Versioned(version))), TERMS);
  }

  private static double upgraded(int from, int to) throws IOException {
    Learner former = learner(from);
    Simulation.rows(TERMS, new double[][] {{0.01}}).forEach(former::observe);
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    former.write(new DataOutputStream(bytes));
    Learner later = learner(to);
    later.read(new DataInputStream(new ByteArrayInputStream(bytes.toByteArray())));
    double[] weights = new double[1];
    later.target(weights);
    return weights[0];
  }

  @Test
  void aPlugInIsToldTheVersionOfItsState() throws IOException {
    assertThat(upgraded(2, 3)).isEqualTo(2);
  }

  @Test
  void aPlugInIsNotGivenStateThatIsNewerThanItself() {
    assertThatThrownBy(() -> upgraded(3, 2))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("own version 3");
  }
}
