package io.streamfolio;

import io.streamfolio.accounting.OptionKey;
import io.streamfolio.accounting.Terms;
import io.streamfolio.sweep.plan.ParameterSpace;
import io.streamfolio.sweep.plan.Sweep;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * A seeded sweep that is large enough to fill lanes and to share signals.
 *
 * @param market the id of a {@link SeededMarket}
 */
public record RandomSweep(String market, Sweep sweep) {
  private static final int MOST_POINTS = 200;

  /** So many sweeps of each of {@link RandomGrid#MENUS}, then those of {@link #special}. */
  public static List<RandomSweep> all(long seed, int each) {
    Random random = new Random(seed);
    List<RandomSweep> sweeps = new ArrayList<>();
    for (String menu : RandomGrid.MENUS) {
      Stream.generate(() -> widened(RandomGrid.draw(menu, random), menu, random))
          .filter(RandomSweep::isUsable)
          .limit(each)
          .forEach(sweeps::add);
    }
    sweeps.addAll(special());
    return sweeps;
  }

  /** Sweeps that take routes which a random one seldom does. */
  private static List<RandomSweep> special() {
    String costs = "cost-bps=0,5,50,7000";
    return List.of(
        of(
            "1 90 7 outliers",
            "var:shrink=0..2/60,lookback=none|20",
            "training=30 rebalance=4",
            costs),
        of("2 90 7 twin=1", "m-var:shrink=1e-4..2/60", "training=30", "rebalance=2,7"),
        of("3 90 7", "var:shrink=1e-4..2/50,gross=1|1.3", "training=30 rebalance=3"),
        of("4 90 5 flat-start=26", "o-var:lambda=0.5..1/9", "training=20", "rebalance=2,5,11"),
        of("5 1200 4", "o-var:lambda=0.5..1/9,window=7|40", "training=20 rebalance=30"),
        of("6 90 5 spike=1@50:1e200", "r-ewrls:lambda=0.5..1/9", "training=20", costs),
        of("7 90 5 spike=1@50:-1", "pamr:epsilon=0..1/9", "training=20 delay=1", costs),
        of("8 120 9 join=2@40", "anticor:window=2..20,mix=true|false", "training=20", costs),
        of("9 90 70", "r-ewrls:lambda=0.9..1/9,rank=2|7,window=60", "training=40 rebalance=9"),
        of(
            "10 90 7 join=2@40",
            "var:shrink=0..1/5,lookback=none|20,inertia=0|1",
            "training=30",
            "rebalance=3,7",
            "max-turnover=none,0.1",
            "cost-bps=0,20"),
        of(
            "11 90 7 leave=1@50",
            "o-var:lambda=0.5..1/9",
            "training=20 delay=1",
            "max-holdings=none,3",
            "min-trade=0,0.02",
            "rebalance=2,5"),
        of(
            "12 90 7 flat=3",
            "ledoit-wolf:window=10..20",
            "training=20 rebalance=4 long-only=true",
            "max-turnover=none,0.05",
            "target-volatility=none,0.1"),
        of(
            "13 90 7 holidays",
            "mean-variance:window=20|30,risk-aversion=5|50,penalty=0|auto",
            "training=30 max-weight=0.5",
            "rebalance=3,7",
            "cost-bps=0,20",
            "max-turnover=none,0.2"),
        of(
            "14 90 70",
            "var:shrink=1e-4..2/50,lookback=30",
            "training=80 rebalance=9 max-turnover=0.1"),
        of(
            "15 90 7 outliers",
            "olmar:window=2..12",
            "training=20 band=0.05",
            "max-turnover=none,0.2",
            "max-holdings=none,2",
            "cost-bps=0,20"));
  }

  private static RandomSweep of(String market, String grid, String options, String... lists) {
    Map<OptionKey<?>, String> byOption = new TreeMap<>();
    for (String list : lists) {
      for (OptionKey<?> option : OptionKey.all()) {
        if (list.startsWith(option.key() + "=")) {
          byOption.put(option, list.substring(list.indexOf('=') + 1));
        }
      }
    }
    Terms terms = Simulation.terms(options);
    double[][] bars = SeededMarket.bars(market);
    int rows = Simulation.rows(terms, bars).size() - 1;
    return new RandomSweep(market, new Sweep(List.of(grid), terms, byOption, bars[0].length, rows));
  }

  /** Gives about half of the drawn parameters all the values of their menu. */
  private static RandomSweep widened(RandomGrid drawn, String menu, Random random) {
    String grid = drawn.grid();
    for (String axis : menu.replace('?', '=').split(" ", -1)) {
      if (axis.contains("=") && random.nextBoolean()) {
        String name = axis.substring(0, axis.indexOf('='));
        grid = grid.replaceFirst("(?<=[:,])" + name + "=[^,]*", axis);
      }
    }
    return of(drawn.market(), grid, drawn.options(), drawn.lists().toArray(String[]::new));
  }

  private boolean isUsable() {
    try {
      ParameterSpace space = sweep.space();
      if (space.size() > MOST_POINTS || sweep.scoredRows() < 1) {
        return false;
      }
      space.check();
      return true;
    } catch (BadInputException e) {
      return false;
    }
  }

  public double[][] bars() {
    return SeededMarket.bars(market);
  }
}
