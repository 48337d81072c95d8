package io.streamfolio.allocators.online;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import org.junit.jupiter.api.Test;

class OnlineKernelsTest {
  @Test
  void expIsRightToItsLastBitsDownToUnderflow() {
    Random random = new Random(1);
    for (int n = 0; n < 100_000; n++) {
      double power = -Math.pow(10, 15 * random.nextDouble() - 12);
      double exact = StrictMath.exp(power);
      assertThat(OnlineKernels.exp(power)).isCloseTo(exact, within(3 * Math.ulp(exact)));
    }
    assertThat(OnlineKernels.exp(0)).isEqualTo(1);
    assertThat(OnlineKernels.exp(Double.NEGATIVE_INFINITY)).isZero();
  }
}
