package io.streamfolio;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;

/**
 * A small grid with its options and its market, drawn for {@link FirstReleaseResultsGenerator}.
 *
 * @param options as {@link Simulation#terms} reads them
 * @param lists the options with several values, such as "rebalance=3,7"
 */
record RandomGrid(String market, String grid, String options, List<String> lists) {
  private static final String MANDATE =
      " gross?none|1|1.2|2|10 max-weight?none|0.05|0.25|0.6|1|3 inertia?0|0.01|0.5|5|1000";
  private static final String SAMPLE =
      " shrink=0|1e-6|0.001|0.05|1|30|1e12 lookback?none|2|3|8|25|60|1000";
  private static final String RISK = " window=3|4|8|15|30|60|250";
  private static final String R_EWRLS =
      "r-ewrls lambda=0.05|0.5|0.8|0.9|0.95|0.97|0.99|0.999|1 rank=1|2|3|5|100|auto"
          + " window=1|2|6|15|40|250 scale-window?1|2|5|20|100 nu?0|0.5|0.9|0.99|1"
          + " loss?logcosh|huber normalise?auto|gross|budget";
  private static final String O_VAR =
      "o-var lambda=0.001|0.05|0.5|0.9|0.99|1 window=1|2|5|12|40|250 grid=1|2|10|100"
          + " adapt?true|false";

  /** Each allocator's values to draw from. A parameter with "?" is often left at its default. */
  static final List<String> MENUS =
      List.of(
          "naive",
          "buy-and-hold",
          "best-stock",
          "bcrp",
          "var" + SAMPLE,
          "var" + SAMPLE + MANDATE,
          "m-var" + SAMPLE,
          O_VAR,
          O_VAR + MANDATE,
          R_EWRLS,
          R_EWRLS,
          R_EWRLS + " variant=stable|published",
          "eg eta=0|0.01|0.05|1|20|100",
          "ons beta?1e-6|0.1|1|10|1e6 delta=1e-6|0.01|0.125|1|1e6 eta?0|0.1|0.5|1",
          "pamr variant=0|1|2 epsilon=0|0.5|0.99|1|1.01|1e6 c?1e-6|0.5|20|500|1e12",
          "olmar window=2|3|7|20|500 epsilon=0|1|1.01|1.5|10|30|1e6",
          "olmar average=simple|exponential alpha=0.001|0.2|0.5|0.9|1 epsilon=1|1.01|1.5|10"
              + " window?2|4|9",
          "cwmr phi=0|0.1|1|2|10|1e6 epsilon=0|0.5|0.99|1|1.02|1e6",
          "anticor window=2|3|4|5|8|12|30 mix?true|false",
          "ledoit-wolf" + RISK,
          "risk-parity" + RISK,
          "hrp" + RISK,
          R_EWRLS + " variant=published");

  private static final List<String> SWEEPABLE =
      List.of(
          "rebalance=1|2|3|7|20|50",
          "cost-bps=0|1|25|200|10000",
          "max-weight=none|0.05|0.3|0.6|1",
          "max-gross=none|1|1.5|4",
          "target-volatility=none|0.02|0.1|0.4|5",
          "band=0|0.01|0.1|0.7",
          "delay=0|1|2|9",
          "cash-rate=0|0.03|-0.01|1",
          "borrow-bps=0|50|5000");
  private static final List<String> FIXED =
      List.of("accounting=constant", "long-only=true", "log-signal=true");

  /** The allocator and the options may not suit each other, or the market. */
  static RandomGrid draw(String menu, Random random) {
    boolean wide = random.nextInt(7) == 0;
    int instruments = wide ? pick(List.of(25, 50, 70), random) : 1 + random.nextInt(12);
    int rows = 80 + random.nextInt(wide ? 71 : 321);
    int training = pick(List.of(0, 1, 2, 10, 20, 30, 45, 60), random);
    List<String> options = new ArrayList<>();
    options.add("training=" + training);
    options.add("min-history=" + pick(List.of(1, 4, 15), random));
    options.add("stale-after=" + pick(List.of(1, 3, 10), random));
    FIXED.stream().filter(option -> random.nextInt(5) == 0).forEach(options::add);
    List<String> lists = new ArrayList<>();
    for (String option : SWEEPABLE) {
      boolean rebalance = option.startsWith("rebalance");
      if (random.nextInt(rebalance ? 4 : 14) == 0) {
        lists.add(some(option, 2, random).replace('|', ','));
      } else if (rebalance || random.nextInt(5) == 0) {
        options.add(some(option, 1, random));
      }
    }
    String market = market(rows, instruments, training, random);
    return new RandomGrid(market, grid(menu, random), String.join(" ", options), lists);
  }

  private static String grid(String menu, Random random) {
    List<String> words = List.of(menu.split(" ", -1));
    List<String> axes = new ArrayList<>();
    for (String word : words.subList(1, words.size())) {
      if (word.contains("=") || random.nextBoolean()) {
        axes.add(word.replace('?', '='));
      }
    }
    Collections.shuffle(axes, random);
    for (int a = 0; a < axes.size(); a++) {
      int count = a == 0 ? 2 + random.nextInt(2) : a == 1 ? 1 + random.nextInt(2) : 1;
      axes.set(a, some(axes.get(a), count, random));
    }
    Collections.shuffle(axes, random);
    return words.get(0) + (axes.isEmpty() ? "" : ":" + String.join(",", axes));
  }

  private static String market(int rows, int instruments, int training, Random random) {
    List<String> words = new ArrayList<>();
    words.add(random.nextInt(1_000_000_000) + " " + rows + " " + instruments);
    List<String> traits = new ArrayList<>(List.of("ticks", "outliers", "holidays"));
    traits.add("flat-start=" + (training + random.nextInt(8)));
    traits.add("flat=" + random.nextInt(instruments));
    if (instruments > 1) {
      traits.add("twin=" + (1 + random.nextInt(instruments - 1)));
      traits.add("join=" + random.nextInt(instruments) + "@" + (1 + random.nextInt(rows - 20)));
      traits.add("leave=" + random.nextInt(instruments) + "@" + (1 + random.nextInt(rows - 20)));
    }
    traits.stream().filter(trait -> random.nextInt(5) == 0).forEach(words::add);
    return String.join(" ", words);
  }

  /** Keeps up to {@code count} of the values in "name=a|b|c". */
  private static String some(String axis, int count, Random random) {
    String[] sides = axis.split("=", -1);
    List<String> values = new ArrayList<>(List.of(sides[1].split("\\|", -1)));
    Collections.shuffle(values, random);
    return sides[0] + "=" + String.join("|", values.subList(0, Math.min(count, values.size())));
  }

  private static int pick(List<Integer> values, Random random) {
    return values.get(random.nextInt(values.size()));
  }

  /** Every combination of the lists' values, as options. */
  List<String> variants() {
    List<String> variants = List.of("");
    for (String list : lists) {
      String[] sides = list.split("=", -1);
      List<String> longer = new ArrayList<>();
      for (String variant : variants) {
        for (String value : sides[1].split(",", -1)) {
          longer.add((variant + " " + sides[0] + "=" + value).strip());
        }
      }
      variants = longer;
    }
    return variants;
  }
}
