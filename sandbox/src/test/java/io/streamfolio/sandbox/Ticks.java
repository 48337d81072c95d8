package io.streamfolio.sandbox;

import io.streamfolio.avro.Tick;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;

/** Made-up markets. */
final class Ticks {
  static final Instant OPEN = Instant.parse("2024-03-01T09:00:00Z");

  /** Ticks in a minute of {@link #walk}. */
  static final int PER_MINUTE = 9;

  private Ticks() {}

  /** AAA, BBB and ETF, each every twenty seconds. */
  static List<Tick> walk(int minutes) {
    Random random = new Random(4);
    List<String> symbols = List.of("AAA", "BBB", "ETF");
    double[] prices = {170, 98, 24};
    List<Tick> ticks = new ArrayList<>();
    for (int n = 0; n < minutes * PER_MINUTE; n++) {
      prices[n % 3] *= 1 + 0.002 * random.nextGaussian();
      ticks.add(
          new Tick(symbols.get(n % 3), OPEN.plusSeconds(n / 3 * 20L + n % 3), prices[n % 3], 0L));
    }
    return ticks;
  }

  static Path write(Path file, List<Tick> ticks) throws IOException {
    List<String> lines = new ArrayList<>(List.of("time,symbol,price"));
    ticks.forEach(
        tick -> lines.add(tick.getTime() + "," + tick.getSymbol() + "," + tick.getPrice()));
    return Files.write(file, lines);
  }

  /** As if each had been delayed on its way, by less than the lateness. */
  static List<Tick> shuffled(List<Tick> ticks, int latenessMillis) {
    record Delayed(long arrival, Tick tick) {}
    Random random = new Random(7);
    return ticks.stream()
        .map(
            tick ->
                new Delayed(tick.getTime().toEpochMilli() + random.nextInt(latenessMillis), tick))
        .sorted(Comparator.comparingLong(Delayed::arrival))
        .map(Delayed::tick)
        .toList();
  }
}
