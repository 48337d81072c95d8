package io.streamfolio.selection;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class CrossValidationTest {
  @Test
  void theNumberOfWorkersChangesNoSplit() {
    Trials trials = new Trials(700, 1600);
    for (int trial = 0; trial < 700; trial++) {
      // Some trials are copies, so that leaders tie.
      SplittableRandom random = new SplittableRandom(trial % 500);
      trials.set(
          trial,
          random.doubles(Trials.BLOCKS, -0.1, 0.1).toArray(),
          random.doubles(Trials.BLOCKS, 0.01, 0.02).toArray());
    }
    assertThat(CrossValidation.splits(trials, 252, 3))
        .hasSize(12_870)
        .isEqualTo(CrossValidation.splits(trials, 252, 1));
  }
}
