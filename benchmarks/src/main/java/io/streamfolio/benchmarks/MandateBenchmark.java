package io.streamfolio.benchmarks;

import io.streamfolio.accounting.Event;
import io.streamfolio.accounting.Learner;
import io.streamfolio.accounting.Portfolio;
import io.streamfolio.accounting.Row;
import io.streamfolio.accounting.Terms;
import io.streamfolio.accounting.Universe;
import io.streamfolio.allocators.Spec;
import io.streamfolio.mandate.GroupLimit;
import io.streamfolio.trading.Book;
import io.streamfolio.trading.Listing;
import io.streamfolio.trading.Particulars;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Times the decisions of mean-variance under bounds, ten groups and a turnover cap, for {@code
 * benchmarks/mandate.py}. Prints for each its row, milliseconds, holdings and weights.
 */
public final class MandateBenchmark {
  private static final int GROUPS = 10;
  private static final int PASSES = 5;

  private MandateBenchmark() {}

  /** Takes a file of returns, and a SPEC. */
  public static void main(String[] args) {
    double[][] returns = Returns.of(args[0]);
    int d = returns[0].length;
    Terms terms =
        Terms.of(Map.of("values", "returns", "max-turnover", "0.2"))
            .with(
                new Particulars(
                    IntStream.range(0, d)
                        .mapToObj(
                            j ->
                                new Listing(
                                    "S" + j, 0, 0.02, Double.NaN, 1, List.of("g:" + j % GROUPS)))
                        .toList(),
                    IntStream.range(0, GROUPS)
                        .mapToObj(g -> new GroupLimit("g:" + g, 0.08, 0.12))
                        .toList(),
                    new Book(Collections.nCopies(d, 1.0 / d), false, Double.NaN),
                    "",
                    false));
    // The earlier passes warm the compiler.
    for (int pass = 1; pass <= PASSES; pass++) {
      run(returns, Spec.parse(args[1]), terms, pass == PASSES ? System.out::println : line -> {});
    }
  }

  private static void run(double[][] returns, Spec spec, Terms terms, Consumer<String> out) {
    int d = returns[0].length;
    Universe universe = new Universe(d, terms);
    Portfolio portfolio = new Portfolio("", d, new Learner(spec, terms), terms);
    for (int n = 0; n < returns.length; n++) {
      for (Row row : universe.accept(n, returns[n])) {
        long start = System.nanoTime();
        portfolio.accept(
            row,
            event -> {
              if (event instanceof Event.Decided decided) {
                double millis = (double) (System.nanoTime() - start) / 1e6;
                out.accept(
                    DoubleStream.concat(
                            DoubleStream.concat(
                                DoubleStream.of((double) row.number(), millis),
                                IntStream.range(0, d)
                                    .mapToDouble(j -> decided.weights()[j] - decided.trades()[j])),
                            Arrays.stream(decided.weights()))
                        .mapToObj(Double::toString)
                        .collect(Collectors.joining(" ")));
              }
            });
      }
    }
  }
}
