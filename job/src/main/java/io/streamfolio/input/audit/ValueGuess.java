package io.streamfolio.input.audit;

import io.streamfolio.BadInputException;
import io.streamfolio.accounting.Values;
import io.streamfolio.input.cell.Role;
import io.streamfolio.input.load.Entry;
import io.streamfolio.input.load.Loader;
import io.streamfolio.input.load.NumberReader;
import io.streamfolio.input.load.Part;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Tells prices, returns, percent and relatives apart by the first rows, or says that it cannot. */
public final class ValueGuess {
  private static final int SAMPLE_VALUES = 30_000;
  private static final int SAMPLE_ROWS = 120;
  private static final int ENOUGH = 20;

  /** No price moves by this factor from most rows to the next. */
  private static final double WILD = 1.35;

  /** Sums over one instrument's values, or over all. */
  private static final class Sums {
    double last = Double.NaN;
    double lowest = Double.POSITIVE_INFINITY;
    double highest = Double.NEGATIVE_INFINITY;
    double total;
    double sizes;
    double fromOne;
    double steps;
    int count;
    int negative;
    int positive;
    int nearOne;
    int whole;
    int moves;
    int wild;

    void add(double value, double previous) {
      count++;
      lowest = Math.min(lowest, value);
      highest = Math.max(highest, value);
      total += value;
      sizes += Math.abs(value);
      negative += value < 0 ? 1 : 0;
      if (value > 0) {
        positive++;
        nearOne += value > 0.6 && value < 1.5 ? 1 : 0;
        whole += value == Math.rint(value) ? 1 : 0;
        fromOne += (value - 1) * (value - 1);
        if (previous > 0) {
          moves++;
          wild += value > WILD * previous || previous > WILD * value ? 1 : 0;
          steps += (value - previous) * (value - previous);
        }
      }
    }

    double size() {
      return sizes / Math.max(1, positive + negative);
    }

    boolean isNearOne() {
      return nearOne >= 0.9 * positive && fromOne > 0;
    }

    /** About 1 if each value scatters around 1 afresh, and about 0 if it follows the last. */
    double freshness() {
      return steps / moves / (2 * fromOne / positive);
    }

    double distanceFromOne() {
      return Math.sqrt(fromOne / positive);
    }

    boolean looksLikeRelatives() {
      return moves >= ENOUGH && isNearOne() && freshness() > 0.6 && distanceFromOne() > 0.002;
    }
  }

  private final Loader loader;
  private final Sums all = new Sums();
  private final List<Sums> each = new ArrayList<>();
  private final Spacing spacing = new Spacing();

  public ValueGuess(Loader loader) {
    this.loader = loader;
    loader.instruments.names().forEach(name -> each.add(new Sums()));
    loader.store.forEach(this::sample);
  }

  private boolean sample(Entry entry) {
    Part part = loader.parts.get(Entry.part(entry.origin()));
    long millis = Math.floorDiv(entry.micros(), 1000);
    for (int k = 0; k < entry.size(part); k++) {
      double value = entry.value(k);
      if (!Double.isNaN(value)) {
        Sums own = each.get(entry.instrument(part, k));
        own.add(value, own.last);
        all.add(value, own.last);
        own.last = value;
        if (spacing.rows() == 0 || millis > spacing.last()) {
          spacing.add(millis);
        }
      }
    }
    return all.count < SAMPLE_VALUES || spacing.rows() < SAMPLE_ROWS;
  }

  /** What the user said, with a warning if the data disagrees; or else what the data shows. */
  public Values decide() {
    Values given = loader.options.values;
    if (all.count == 0) {
      return given == null ? Values.PRICES : given;
    }
    NumberReader.Signs signs = loader.signs;
    if (signs.percent != null && signs.bare != null && given == null) {
      throw new BadInputException(
          ("%s has a percent sign, but %s has none. Give --values percent if both are percent, or"
                  + " --values returns if numbers without the sign are fractions.")
              .formatted(signs.percent, signs.bare));
    }
    Values shown = signs.percent != null ? Values.PERCENT : shown();
    if (given != null) {
      boolean alike = shown == given || (shown == Values.RETURNS && given == Values.LOG_RETURNS);
      if (shown != null && !alike) {
        loader.findings.warn("--values says " + given + ", but the numbers look like " + shown);
      }
      return given;
    }
    boolean logs = shown != Values.PRICES && mentions("\\b(log|ln)(\\b|_|ret)|_log");
    if (shown == null || logs) {
      throw new BadInputException(
          ("%s: the numbers (from %s to %s) leave doubt about what they are. Give --values prices,"
                  + " returns (0.01 is 1%%), percent (1 is 1%%), log-returns or relatives (1.01).")
              .formatted(loader.parts.get(0).sheet().name(), all.lowest, all.highest));
    }
    loader.findings.note(
        "the values are read as "
            + switch (shown) {
              case RETURNS -> "returns, as fractions, and not as log returns";
              case PERCENT -> "percent returns";
              case RELATIVES -> "relatives, where 1.01 is a gain of 1%";
              default -> "prices";
            }
            + " (--values)");
    return shown;
  }

  private boolean mentions(String words) {
    return Pattern.compile(words).matcher(loader.captions).find();
  }

  private @Nullable Values shown() {
    boolean calledPrices = loader.signs.money || loader.roles.stream().allMatch(Role::isPrice);
    // A stray negative price is refused later, with its line.
    boolean stray = all.negative < 3 && (calledPrices || all.size() >= 10);
    if (10 * all.negative > all.count && !stray) {
      return loader.signs.money ? null : returns();
    }
    List<Sums> telling = each.stream().filter(sums -> sums.moves >= ENOUGH).toList();
    if (all.looksLikeRelatives() && telling.stream().allMatch(Sums::isNearOne)) {
      boolean persistent =
          telling.stream().anyMatch(s -> s.freshness() < 0.1 && s.distanceFromOne() > 0.02);
      return calledPrices || persistent ? null : Values.RELATIVES;
    } else if (calledPrices) {
      return Values.PRICES;
    }
    boolean odd =
        telling.stream().anyMatch(s -> s.looksLikeRelatives() || 5 * s.wild > 2 * s.moves);
    return !odd && looksLikePrices() ? Values.PRICES : null;
  }

  private boolean looksLikePrices() {
    if (all.size() >= 10) {
      return true;
    } else if (all.positive == 0
        || loader.roles.contains(Role.RETURN)
        || mentions("return|percent|relative|%")) {
      return false;
    } else if (all.isNearOne()) {
      return all.moves >= ENOUGH && all.freshness() < 0.1 && all.distanceFromOne() > 0.02;
    } else if (all.highest < 1) {
      return all.moves >= ENOUGH && 10 * all.wild < all.moves;
    }
    return all.whole == all.positive || 4 * all.wild <= all.moves;
  }

  /** Fractions or percent: whichever alone gives a volatility that markets have. */
  private @Nullable Values returns() {
    boolean mixed =
        each.stream().anyMatch(s -> s.count >= 5 && s.lowest > 0.5 && 10 * s.wild < s.moves);
    if (all.count < ENOUGH || mixed) {
      return null;
    }
    boolean dated = loader.parts.get(0).timeline().dated();
    double perYear = spacing.rate(dated).periodsPerYear();
    // For normal returns, the standard deviation is 1.25 mean sizes.
    double volatility = 1.25 * all.size() * Math.sqrt(perYear);
    double drift = Math.abs(all.total / all.count) * perYear;
    double years = (double) spacing.rows() / perYear;
    if (all.lowest < -1 && volatility > 3 && volatility < 200) {
      return Values.PERCENT;
    }
    boolean fractions =
        all.lowest >= -1
            && volatility > 0.02
            && volatility < (dated ? 0.7 : 0.5)
            && drift < 0.5 + 3 * volatility / Math.sqrt(years);
    return fractions && !mentions("percent|pct|%") ? Values.RETURNS : null;
  }
}
