package io.streamfolio;

import java.util.Arrays;
import java.util.Random;

/**
 * Bars of returns made from an id such as "7 120 5 ticks join=2@40": a seed, the rows, the
 * instruments, and then traits, applied in order. Fixtures hold only ids, so what an id means must
 * never change.
 */
public final class SeededMarket {
  private SeededMarket() {}

  public static double[][] bars(String id) {
    String[] words = id.split(" +", -1);
    long seed = Long.parseLong(words[0]);
    double[][] bars =
        RandomReturns.of(seed, Integer.parseInt(words[1]), Integer.parseInt(words[2]));
    Random random = new Random(~seed);
    for (int w = 3; w < words.length; w++) {
      apply(words[w].split("[=@:]", -1), bars, random);
    }
    return bars;
  }

  private static void apply(String[] trait, double[][] bars, Random random) {
    int width = bars[0].length;
    int first = trait.length > 1 ? Integer.parseInt(trait[1]) : 0;
    int row = trait.length > 2 ? Integer.parseInt(trait[2]) : 0;
    switch (trait[0]) {
      case "ticks" -> {
        for (double[] bar : bars) {
          Arrays.setAll(bar, j -> (double) Math.round(bar[j] * 200) / 200);
        }
      }
      case "outliers" -> {
        for (int n = 0; n < bars.length / 30; n++) {
          bars[random.nextInt(bars.length)][random.nextInt(width)] =
              random.nextBoolean() ? 2 * random.nextDouble() : -0.8 * random.nextDouble();
        }
      }
      case "holidays" -> {
        for (int n = 0; n < bars.length / 10; n++) {
          Arrays.fill(bars[random.nextInt(bars.length)], 0);
        }
      }
      case "flat-start" -> Arrays.stream(bars, 0, first).forEach(bar -> Arrays.fill(bar, 0));
      case "flat" -> RandomReturns.fill(bars, first, 0, bars.length, 0);
      case "twin" -> Arrays.stream(bars).forEach(bar -> bar[first] = bar[0]);
      case "join" -> RandomReturns.fill(bars, first, 0, row, Double.NaN);
      case "leave" -> RandomReturns.fill(bars, first, row, bars.length, Double.NaN);
      case "spike" -> bars[row][first] = Double.parseDouble(trait[3]);
      case "quoted-every" -> {
        for (double[] bar : bars) {
          Arrays.setAll(bar, j -> j % first == 0 ? bar[j] : Double.NaN);
        }
      }
      default -> throw new IllegalArgumentException("unknown trait " + trait[0]);
    }
  }

  /**
   * The bars with each value moved up or down in its last bit. Zeros stay, and equal values stay
   * equal: an exact tie is decided by a rule, and not by rounding.
   */
  public static double[][] nudged(double[][] bars, long seed) {
    long multiplier = new Random(seed).nextLong() | 1;
    return RandomReturns.map(
        bars,
        value -> {
          if (value == 0) {
            return value;
          }
          boolean up = Double.doubleToLongBits(value) * multiplier < 0;
          return up ? Math.nextUp(value) : Math.nextDown(value);
        });
  }
}
