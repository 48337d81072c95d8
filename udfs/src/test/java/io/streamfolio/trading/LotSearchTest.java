package io.streamfolio.trading;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.streamfolio.accounting.Row;
import io.streamfolio.accounting.Terms;
import io.streamfolio.mandate.GroupLimit;
import io.streamfolio.market.Conditions;
import io.streamfolio.market.companion.Backdrop;
import io.streamfolio.numerics.Simplex;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LotSearchTest {
  private static final double NONE = Double.POSITIVE_INFINITY;

  /** A book of shares and cash, with a target that keeps its limits. */
  @SuppressWarnings("ArrayRecordComponent")
  private record Case(
      double[] prices,
      double[] shares,
      double[] lots,
      double[] bps,
      double[] target,
      double cash,
      double maxWeight,
      double groupCap) {
    static Case of(Random random, int d, double size) {
      double[] prices = random.doubles(d, 5, 60).toArray();
      double[] lots = random.doubles(d).map(u -> u < 0.3 ? 5 : 1).toArray();
      double[] shares =
          IntStream.range(0, d)
              .mapToDouble(j -> Math.floor(random.nextDouble() * size / prices[j]))
              .toArray();
      double[] target = random.doubles(d).map(u -> u < 0.2 ? 0 : u).toArray();
      target[0] += 0.1;
      Simplex.normalise(target);
      boolean limited = random.nextBoolean();
      return new Case(
          prices,
          shares,
          lots,
          random.doubles(d, 0, 200).toArray(),
          target,
          size * random.nextDouble() + 50,
          limited ? Arrays.stream(target).max().orElseThrow() : NONE,
          limited ? target[0] + target[1] : NONE);
    }

    double money() {
      return cash + Simplex.dot(prices, shares);
    }

    Lots lots(int d) {
      List<Listing> listings =
          IntStream.range(0, d)
              .mapToObj(
                  j -> new Listing("S" + j, 0, maxWeight, bps[j], lots[j], List.of("g:" + j / 2)))
              .toList();
      Terms terms =
          Terms.DEFAULT.with(
              new Particulars(
                  listings, List.of(new GroupLimit("g:0", -NONE, groupCap)), Book.NONE, "", false));
      double[] empty = new double[0];
      Row row =
          new Row(
              1,
              1,
              new double[d],
              IntStream.range(0, d).toArray(),
              true,
              null,
              new Conditions(
                  0,
                  0,
                  new int[0],
                  new int[0],
                  new Backdrop(Double.NaN, Double.NaN, empty, prices, empty, empty)));
      double[] held =
          IntStream.range(0, d).mapToDouble(j -> prices[j] * shares[j] / money()).toArray();
      return new Lots(
          terms.dealer(d), new Dealer.Position(row, held, money(), false), target, shares, lots);
    }

    /** In money, and without the product's code; infinite if it overspends or breaks a limit. */
    double distance(long[] counts) {
      double left = cash;
      double costs = 0;
      double squares = 0;
      double[] worth = new double[counts.length];
      for (int j = 0; j < counts.length; j++) {
        double traded = (double) counts[j] * lots[j] * prices[j];
        left -= traded;
        costs += Math.abs(traded) * bps[j] / 1e4;
        worth[j] = shares[j] * prices[j] + traded;
        squares += Math.pow(worth[j] / money() - target[j], 2);
      }
      double after = money() - costs;
      boolean kept =
          left - costs > -1e-9
              && Arrays.stream(worth)
                  .allMatch(each -> each > -1e-9 && each / after <= maxWeight + 1e-9)
              && (worth[0] + worth[1]) / after <= groupCap + 1e-9;
      return kept ? Math.sqrt(squares) : NONE;
    }

    double best(long[] counts, int j) {
      if (j == counts.length) {
        return distance(counts);
      }
      double best = NONE;
      for (counts[j] = (long) -(shares[j] / lots[j]);
          (shares[j] + (double) counts[j] * lots[j]) * prices[j] <= money();
          counts[j]++) {
        best = Math.min(best, best(counts, j + 1));
      }
      return best;
    }
  }

  @Test
  void onSmallBooksNoCombinationComesNearer() {
    int feasible = 0;
    for (int seed = 0; seed < 500; seed++) {
      int d = 2 + seed % 4;
      Case book = Case.of(new Random(new SplittableRandom(seed).nextLong()), d, 240.0 / d);
      double best = book.best(new long[d], 0);
      LotSearch.Found found = LotSearch.run(book.lots(d), LotSearch.THOROUGH);
      if (best < NONE) {
        feasible++;
        assertThat(book.distance(found.counts()))
            .as("seed %d", seed)
            .isCloseTo(best, within(1e-12));
        assertThat(found.gap()).isZero();
      } else {
        assertThat(book.lots(d).breaches(found.counts())).as("seed %d", seed).isNotEmpty();
        assertThat(book.lots(d).overdraft(found.counts())).isZero();
      }
    }
    assertThat(feasible).isGreaterThan(400);
  }

  @ParameterizedTest
  @CsvSource({"40,1e3", "40,1e7", "430,2e3", "430,1e6"})
  void aLargeBookIsPaidForKeepsItsLimitsAndSaysHowFarItCanBe(int d, double size) {
    for (int seed = 0; seed < 3; seed++) {
      Case book = Case.of(new Random(new SplittableRandom(seed).nextLong()), d, size);
      LotSearch.Found found = LotSearch.run(book.lots(d), LotSearch.THOROUGH);
      assertThat(book.distance(found.counts())).isCloseTo(found.distance(), within(1e-12));
      assertThat(found.gap()).isLessThan(0.25 * found.distance());
    }
  }
}
