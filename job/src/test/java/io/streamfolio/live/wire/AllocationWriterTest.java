package io.streamfolio.live.wire;

import static org.assertj.core.api.Assertions.assertThat;

import io.streamfolio.avro.Allocation;
import io.streamfolio.avro.AllocationDecoder;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.DoubleFunction;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;

class AllocationWriterTest {
  private static String name(Random random) {
    return List.of("", "S", "Ünï€", "😀".repeat(1500)).get(random.nextInt(4)) + random.nextInt();
  }

  private static <V extends Number> Map<String, V> numbers(Random random, DoubleFunction<V> box) {
    NamedNumbers<V> numbers = new NamedNumbers<>(100, box);
    for (int left = random.nextInt(3) * random.nextInt(50); left > 0; left--) {
      numbers.add(name(random), random.nextGaussian() * Math.pow(10, random.nextInt(15)));
    }
    return random.nextBoolean() ? numbers : new TreeMap<>(numbers);
  }

  @Test
  void writesTheBytesThatAvroDoes() throws IOException {
    Random random = new Random(1);
    Supplier<Map<String, Double>> map = () -> numbers(random, number -> number);
    Supplier<List<String>> list = () -> List.copyOf(map.get().keySet());
    for (int round = 0; round < 100; round++) {
      Allocation allocation =
          new Allocation(
              name(random),
              Instant.ofEpochMilli(random.nextInt()),
              random.nextLong(),
              random.nextLong(),
              name(random),
              name(random),
              map.get(),
              map.get(),
              map.get(),
              map.get(),
              map.get(),
              map.get(),
              map.get(),
              numbers(random, number -> (long) number),
              list.get(),
              list.get(),
              map.get(),
              random.nextBoolean() ? null : Instant.ofEpochMilli(random.nextInt()),
              name(random),
              name(random));
      assertThat(Encoding.AVRO.encode(allocation))
          .isEqualTo(AllocationDecoder.forAnyRelease(allocation.toByteBuffer().array()));
    }
  }
}
