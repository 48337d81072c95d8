package io.streamfolio.input.reference;

import io.streamfolio.BadInputException;
import io.streamfolio.input.option.Findings;
import io.streamfolio.market.MarketRules;
import io.streamfolio.market.companion.Series;
import io.streamfolio.numerics.Decimals;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;

/**
 * The targets that {@code --weights} gives.
 *
 * @param dated whether they have times of their own
 */
record OwnWeights(Series targets, boolean dated) {
  static final OwnWeights NONE = new OwnWeights(Series.NONE, false);

  /** No book is levered so far, but one in percent looks it. */
  private static final double MOST_NET = 20;

  /** Reads {@code STOCK=0.6,BOND=40%}. */
  static OwnWeights parse(String text, Positions positions) {
    double[] weights = new double[positions.names().size()];
    Set<String> seen = new HashSet<>();
    for (String pair : text.split(",", -1)) {
      // A name such as EURUSD=X has the sign too.
      int sign = pair.lastIndexOf('=');
      String name = pair.substring(0, Math.max(0, sign)).strip();
      String number = pair.substring(sign + 1).strip();
      OptionalDouble weight = Decimals.parse(number.replaceFirst("%$", "e-2"));
      int column = positions.of(name);
      if (name.isEmpty() || weight.isEmpty() || !seen.add(name)) {
        throw new BadInputException(
            "--weights cannot have %s; name each instrument once, as in STOCK=0.6,BOND=0.4"
                .formatted(Findings.quote(pair)));
      } else if (column == Positions.UNKNOWN) {
        throw new BadInputException("--weights: " + positions.lacks(name));
      } else if (column >= 0) {
        weights[column] = weight.getAsDouble();
      }
    }
    refusePercent("--weights", weights);
    return new OwnWeights(Series.of(new TreeMap<>(Map.of(Series.ALWAYS, weights))), false);
  }

  static void refusePercent(String place, double[] weights) {
    double sum = Arrays.stream(weights).sum();
    if (sum > MOST_NET) {
      throw new BadInputException(
          String.format(
              Locale.ROOT,
              "%s has weights that sum to %.0f; write fractions such as 0.6, or 60%%",
              place,
              sum));
    }
  }

  /** Reads a row for each weight, or a column for each instrument. What a time leaves out is 0. */
  static OwnWeights read(
      String file, SideTable table, Positions positions, MarketRules rules, ZoneId zone) {
    boolean isLong = table.has("instrument") && table.has("weight");
    String clock =
        table.has("time")
            ? "time"
            : isLong || positions.of(table.labels.get(0)) >= 0 ? null : table.labels.get(0);
    requireOneStrategy(file, table);
    NavigableMap<Long, double[]> targets = new TreeMap<>();
    for (SideTable.Line line : table.lines) {
      long time = clock == null ? Series.ALWAYS : time(line, clock, rules, zone);
      Supplier<double[]> target =
          () -> targets.computeIfAbsent(time, unused -> unset(positions.names().size()));
      if (isLong) {
        put(line, line.text("instrument"), line.real("weight", Double.NaN), positions, target);
      }
      for (int c = 0; !isLong && c < table.labels.size(); c++) {
        String label = table.labels.get(c);
        if (clock == null || !SideTable.key(label).equals(SideTable.key(clock))) {
          put(line, label, line.real(c, Double.NaN), positions, target);
        }
      }
    }
    if (targets.isEmpty()) {
      throw new BadInputException(file + " has no weights; add a row of them");
    }
    for (double[] target : targets.values()) {
      Arrays.setAll(target, j -> Double.isNaN(target[j]) ? 0 : target[j]);
      if (!table.has("strategy")) {
        refusePercent(file, target);
      }
    }
    return new OwnWeights(Series.of(targets), clock != null);
  }

  private static double[] unset(int instruments) {
    return DoubleStream.generate(() -> Double.NaN).limit(instruments).toArray();
  }

  private static void requireOneStrategy(String file, SideTable table) {
    List<String> strategies =
        table.lines.stream().map(line -> line.text("strategy")).distinct().toList();
    if (strategies.size() > 1) {
      throw new BadInputException(
          "%s has the weights of %s; keep the rows of one"
              .formatted(file, Findings.some(strategies, 5)));
    }
  }

  /** Our own files call the start of a table of returns 0. */
  private static long time(SideTable.Line line, String column, MarketRules rules, ZoneId zone) {
    String text = line.text(column);
    if (text.equals("0")) {
      return Series.ALWAYS;
    } else if (rules.dated()) {
      return line.time(column, rules.isDaily() ? ZoneOffset.UTC : zone);
    } else if (!text.matches("\\d{1,15}")) {
      throw line.refusal(
          "the data has no dates, so a time is the number of a row, and not "
              + Findings.quote(text));
    }
    return Long.parseLong(text);
  }

  private static void put(
      SideTable.Line line,
      String name,
      double weight,
      Positions positions,
      Supplier<double[]> targets) {
    int column = positions.of(name);
    if (Double.isNaN(weight)) {
      return;
    }
    double[] target = targets.get();
    if (column == Positions.UNKNOWN && weight != 0) {
      throw line.refusal(positions.lacks(name));
    } else if (column >= 0 && !Double.isNaN(target[column]) && target[column] != weight) {
      throw line.refusal(Findings.quote(name) + " has another weight for this time; keep one");
    } else if (column >= 0) {
      target[column] = weight;
    }
  }
}
