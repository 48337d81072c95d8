package io.streamfolio;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import io.streamfolio.accounting.Figure;
import io.streamfolio.accounting.Metrics;
import io.streamfolio.accounting.Terms;
import io.streamfolio.allocators.Grid;
import io.streamfolio.allocators.Spec;
import io.streamfolio.operators.Definition;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;

/**
 * Writes the fixture of {@link FirstReleaseResults}. Run it at commit 81cf5ab only, with that
 * commit's names. It is release 0.1.0: later code would record its own results. Its argument is
 * udfs/src/test/resources.
 */
public final class FirstReleaseResultsGenerator {
  private static final int GRIDS_PER_MENU = 12;
  private static final int MOST_POINTS = 12;
  private static final int NUDGES = 6;
  private static final double ROUNDING = 1e-8;

  private FirstReleaseResultsGenerator() {}

  public static void main(String[] args) throws IOException {
    List<String> lines = new ArrayList<>();
    lines.add("market,grid,options,lists,spec,variant,status," + cells(Figure::column));
    Random random = new Random(1);
    for (String menu : RandomGrid.MENUS) {
      Stream.generate(() -> RandomGrid.draw(menu, random))
          .filter(FirstReleaseResultsGenerator::isUsable)
          .limit(GRIDS_PER_MENU)
          .forEach(drawn -> lines.addAll(lines(drawn)));
    }
    Path file = Path.of(args[0], FirstReleaseResults.FIXTURE);
    Files.createDirectories(file.getParent());
    try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(file))) {
      out.write((String.join("\n", lines) + "\n").getBytes(UTF_8));
    }
  }

  /** Whether a sweep would accept it, and it is small but more than one backtest. */
  private static boolean isUsable(RandomGrid drawn) {
    Grid grid = Grid.parse(drawn.grid());
    int points = grid.size() * drawn.variants().size();
    boolean sweptTwice =
        drawn.lists().stream().anyMatch(list -> grid.swept().contains(list.split("=", -1)[0]));
    if (points < 2 || points > MOST_POINTS || sweptTwice) {
      return false;
    }
    int instruments = SeededMarket.bars(drawn.market())[0].length;
    List<String> names = IntStream.range(0, instruments).mapToObj(j -> "i" + j).toList();
    try {
      for (int n = 0; n < grid.size(); n++) {
        for (String variant : drawn.variants()) {
          Terms terms = Simulation.terms(drawn.options() + " " + variant);
          new Definition("test", names, grid.spec(n).toString(), terms).check();
        }
      }
      return true;
    } catch (BadInputException e) {
      return false;
    }
  }

  private static List<String> lines(RandomGrid drawn) {
    Grid grid = Grid.parse(drawn.grid());
    double[][] bars = SeededMarket.bars(drawn.market());
    String lists = String.join(" ", drawn.lists());
    List<String> lines = new ArrayList<>();
    for (int n = 0; n < grid.size(); n++) {
      Spec spec = grid.spec(n);
      for (String variant : drawn.variants()) {
        String keys =
            Stream.of(
                    drawn.market(), drawn.grid(), drawn.options(), lists, spec.toString(), variant)
                .collect(joining("\",\"", "\"", "\","));
        lines.add(keys + results(spec, Simulation.terms(drawn.options() + " " + variant), bars));
      }
    }
    return lines;
  }

  private static String results(Spec spec, Terms terms, double[][] bars) {
    Metrics metrics = Simulation.of(spec, terms, bars).metrics();
    // The published recursion is chaotic, but is kept bit for bit on up to 48 instruments.
    boolean exact = spec.toString().contains("variant=published") && bars[0].length <= 48;
    for (int nudge = 0; nudge < NUDGES && !exact; nudge++) {
      if (differ(metrics, Simulation.of(spec, terms, SeededMarket.nudged(bars, nudge)).metrics())) {
        return FirstReleaseResults.LEFT_OUT + "," + cells(figure -> "");
      }
    }
    return metrics.status() + "," + cells(figure -> String.valueOf(metrics.get(figure)));
  }

  private static boolean differ(Metrics one, Metrics other) {
    return one.status() != other.status()
        || Arrays.stream(Figure.values())
            .anyMatch(figure -> Gap.of(one.get(figure), other.get(figure)) > ROUNDING);
  }

  private static String cells(Function<Figure, String> cell) {
    return Arrays.stream(Figure.values()).map(cell).collect(joining(","));
  }
}
