package io.streamfolio.input.meaning;

import static java.util.Objects.requireNonNull;

import io.streamfolio.BadInputException;
import io.streamfolio.input.cell.Role;
import io.streamfolio.input.cell.Stamp;
import io.streamfolio.input.layout.TableLayout.Slot;
import io.streamfolio.input.option.Findings;
import io.streamfolio.input.option.Unit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a series' numbers say of its columns, gathered over all its rows, and the verdict on them.
 */
final class Evidence {
  /** A jump of this size, in logarithms, is no day's noise. */
  private static final double LARGE = 0.14;

  /** Which of three powers of an adjustment leaves the smallest jumps. */
  private static final class Direction {
    final double[] jumps = new double[3];
    double drift;
    long large;

    void see(double priceJump, double adjustment) {
      drift += adjustment;
      if (Math.abs(adjustment) > LARGE) {
        large++;
        for (int power = -1; power <= 1; power++) {
          jumps[power + 1] += Math.abs(priceJump + power * adjustment);
        }
      }
    }

    double least() {
      return Math.min(jumps[0], Math.min(jumps[1], jumps[2]));
    }

    int power(int otherwise) {
      return large == 0 ? otherwise : jumps[2] == least() ? 1 : jumps[0] == least() ? -1 : 0;
    }
  }

  final Recipe recipe;
  private final String file;
  private final boolean crsp;
  private final Map<Integer, ReturnCheck> checks = new LinkedHashMap<>();
  private final Direction splits = new Direction();
  private final List<Direction> cumulative = new ArrayList<>();
  private final List<Direction> single = new ArrayList<>();
  private final long[] factorOnes;
  private final long[] factorRuns;
  private long pairs;
  private long previousAgrees;
  private long accumulatedAgrees;
  private long payouts;
  private double yields;
  private double years;
  private double squares;

  /** How much better ex-dates look with their dividends added, in squared returns. */
  private double improvement;

  Evidence(List<Slot> slots, String file, boolean crsp) {
    recipe = new Recipe(slots);
    this.file = file;
    this.crsp = crsp;
    for (Role role : List.of(Role.RETURN, Role.PRICE_RETURN, Role.GROWTH, Role.UNKNOWN)) {
      Arrays.stream(recipe.all(role)).forEach(slot -> checks.put(slot, new ReturnCheck()));
    }
    for (int f = 0; f < recipe.factors.length; f++) {
      cumulative.add(new Direction());
      single.add(new Direction());
    }
    factorOnes = new long[recipe.factors.length];
    factorRuns = new long[recipe.factors.length];
  }

  /**
   * Takes an instrument's row, with the one before it.
   *
   * @param before all NaN for its first
   * @param micros the time between them
   */
  void see(double[] row, double[] before, boolean first, long micros) {
    double move = row[0] > 0 && before[0] > 0 ? row[0] / before[0] - 1 : Double.NaN;
    while (row[0] > 0 && recipe.tick > 1e-8 && !ReturnCheck.isWhole(row[0] / recipe.tick)) {
      recipe.tick /= 10;
    }
    double coarseness = recipe.tick / before[0];
    checks.forEach((slot, check) -> check.see(row[slot], before[slot], move, first, coarseness));
    if (Double.isNaN(move)) {
      return;
    }
    pairs++;
    years += micros / (365.25 * Stamp.DAY);
    double jump = Math.log1p(move);
    double ratio = recipe.ratio(row);
    splits.see(jump, Math.log(ratio));
    for (int f = 0; f < recipe.factors.length; f++) {
      double now = row[recipe.factors[f]];
      double then = before[recipe.factors[f]];
      factorOnes[f] += now > 0 && now != 1 ? 0 : 1;
      factorRuns[f] += now == then && now != 1 ? 1 : 0;
      single.get(f).see(jump, now > 0 ? Math.log(now) : 0);
      cumulative.get(f).see(jump, now > 0 && then > 0 ? Math.log(now / then) : 0);
    }
    double yield = recipe.dividend(row) / before[0];
    if (yield > 0 && ratio == 1) {
      payouts++;
      yields += yield;
      improvement += move * move - (move + yield) * (move + yield);
    } else if (Math.abs(jump) < LARGE) {
      squares += move * move;
    }
    previousAgrees +=
        recipe.previous >= 0 && Math.abs(row[recipe.previous] / before[0] - 1) < 1e-6 ? 1 : 0;
    if (recipe.accumulated >= 0) {
      double paid = row[recipe.accumulated] - row[0] - (before[recipe.accumulated] - before[0]);
      accumulatedAgrees += Math.abs(paid) < 1e-6 * row[0] ? 1 : 0;
    }
  }

  /**
   * Completes the recipe, and says what it has settled.
   *
   * @param given what {@code --values} says of the series
   */
  void decide(@Nullable Unit given, Findings findings) {
    decideReturn(given, findings);
    decideSplits(findings);
    decideFactors(findings);
    decideDividends(findings);
    recipe.usesPrevious =
        recipe.previous >= 0 && (2 * previousAgrees >= pairs || slot(recipe.previous).isGiven());
    recipe.usesAccumulated = recipe.accumulated >= 0 && 5 * accumulatedAgrees >= 3 * pairs;
    if (recipe.previous >= 0 && !recipe.usesPrevious) {
      leaveOut(recipe.previous, "a previous close, but not that of the row before");
    }
    if (recipe.accumulated >= 0 && !recipe.usesAccumulated) {
      leaveOut(recipe.accumulated, "a cumulative value that does not move in step with the price");
      findings.warn(
          file,
          slot(recipe.accumulated).title()
              + " gives no payouts, as it does not move in step with the price");
    }
    if (recipe.ask >= 0) {
      findings.note(file, "the price is the middle of bid and ask (--price-column)");
    }
  }

  private Slot slot(int index) {
    return recipe.slots.get(index);
  }

  private void leaveOut(int index, String why) {
    slot(index).column().use().is("left out: " + why);
  }

  private void decideReturn(@Nullable Unit given, Findings findings) {
    boolean wanted = given != null && given != Unit.PRICES;
    Integer stranger = null;
    for (Map.Entry<Integer, ReturnCheck> each : checks.entrySet()) {
      Slot slot = slot(each.getKey());
      ReturnCheck check = each.getValue();
      Unit unit = check.unit(Role.fold(slot.name()).contains("log"));
      boolean named = slot.role() == Role.RETURN || slot.role() == Role.PRICE_RETURN;
      boolean corrects = unit != null && check.correctsPrice(unit, slot.role() == Role.GROWTH);
      if (recipe.returns >= 0) {
        leaveOut(each.getKey(), "another column gives the return");
      } else if (unit != null && unit.isLevel() && corrects && !named) {
        throw new BadInputException(
            "%1$s: %2$s moves as %3$s does, but gains more on some rows, as a total-return index would. Give --roles %2$s=adjusted if it is one, or %2$s=other."
                .formatted(file, slot.title(), slot(0).title()));
      } else if (unit != null && (named || corrects || (wanted && !unit.isLevel()))) {
        recipe.returns = each.getKey();
        recipe.returnUnit = unit;
        recipe.threshold =
            named || wanted ? 0 : slot.role() == Role.GROWTH ? 3 * ReturnCheck.ROUNDING : 1e-3;
        recipe.repeatsPrice = !crsp && check.repeatsPrice(unit);
        report(slot, unit, wanted, findings);
        if (wanted && unit != given && unit.isPercent() != requireNonNull(given).isPercent()) {
          findings.warn(
              file,
              "--values says %s, but the prices show that %s holds %s, and it is read so"
                  .formatted(given, slot.title(), unit));
        }
      } else if (slot.role().isReturn() && (check.standsAlone() || wanted || slot.isGiven())) {
        recipe.returns = each.getKey();
        recipe.lacksPrice = true;
        leaveOut(0, "the return beside it is read, and does not follow it");
        findings.warn(
            file,
            "%s is read, though it does not follow %s (--price-column)"
                .formatted(slot.title(), slot(0).title()));
      } else {
        leaveOut(each.getKey(), "not the return of the price beside it");
        stranger = stranger == null && named && check.isTestable() ? each.getKey() : stranger;
      }
    }
    if (stranger != null && recipe.returns < 0) {
      throw new BadInputException(
          "%s: %s is called a return, but does not follow the prices in %s. Give --price-column with the one to read."
              .formatted(file, slot(stranger).title(), slot(0).title()));
    }
  }

  private void report(Slot slot, Unit unit, boolean wanted, Findings findings) {
    String what =
        unit == Unit.PRICES
            ? "a total-return index"
            : "a return, in " + (unit == Unit.RETURNS ? "fractions" : unit);
    if (recipe.repeatsPrice && !wanted) {
      slot.column().use().is(what + ", which only confirms the price");
      return;
    }
    slot.column()
        .use()
        .is(what + (recipe.threshold > 0 ? ", used where it differs from the price's" : ", used"));
    slot(0)
        .column()
        .use()
        .is(
            recipe.threshold > 0
                ? "price"
                : "price, which settles the return's unit and fills its gaps");
    findings.note(
        file,
        "%s is %s, as the prices show, and gives the true return (--price-column %s for the price alone)"
            .formatted(slot.title(), what, slot(0).title()));
  }

  private void decideSplits(Findings findings) {
    if (recipe.split < 0) {
      return;
    }
    Slot slot = slot(recipe.split);
    recipe.splitPower =
        slot.isGiven() ? slot.isInverse() ? -1 : 1 : splits.power(isYahoos() ? 0 : 1);
    if (recipe.splitPower == 0) {
      leaveOut(recipe.split, "splits that the price is adjusted for already");
      if (splits.large > 0) {
        findings.note(
            file,
            "the price does not jump at its splits, and so is not adjusted again (--roles %s=split)"
                .formatted(slot.title()));
      }
    } else if (splits.drift != 0 || splits.large > 0) {
      findings.note(
          file, "prices are adjusted for the splits in %s (--roles)".formatted(slot.title()));
    }
  }

  private void decideFactors(Findings findings) {
    for (int f = 0; f < recipe.factors.length; f++) {
      Slot slot = slot(recipe.factors[f]);
      Direction events = single.get(f);
      // A cumulative factor stays where an event has put it.
      boolean isEvent =
          factorRuns[f] == 0
              && 2 * factorOnes[f] > pairs
              && events.least() <= cumulative.get(f).least() + 1e-9;
      Direction direction = isEvent ? events : cumulative.get(f);
      recipe.factorIsEvent[f] = isEvent;
      // Small changes are payouts, which are gains.
      recipe.factorPowers[f] =
          slot.isGiven()
              ? slot.isInverse() ? -1 : 1
              : direction.power(direction.drift < 0 ? -1 : 1);
      if (recipe.factorPowers[f] == 0) {
        leaveOut(recipe.factors[f], "a factor that the price is adjusted by already");
      }
      findings.note(
          file,
          "prices are %s by %s (--roles with factor, divisor or other)"
              .formatted(
                  switch (recipe.factorPowers[f]) {
                    case 1 -> "multiplied";
                    case -1 -> "divided";
                    default -> "adjusted already, and not again";
                  },
                  slot.title()));
    }
  }

  /** By default yfinance writes these two beside a close that it has adjusted for both. */
  private boolean isYahoos() {
    return recipe.split >= 0
        && slot(recipe.split).name().equalsIgnoreCase("Stock Splits")
        && recipe.dividends.length > 0
        && !slot(0).isGiven();
  }

  private void decideDividends(Findings findings) {
    if (payouts == 0 && recipe.dividends.length == 0) {
      return;
    }
    String title = slot(recipe.dividends[0]).title();
    boolean given = slot(0).isGiven() || slot(recipe.dividends[0]).isGiven();
    if (!given && payouts >= 6 && 2 * payouts > pairs && yields > 0.15 * years) {
      throw new BadInputException(
          "%s: %s has a value on most rows, which would pay %.0f%% a year, so it may be a yearly figure. Give --roles %s=dividend if each is paid, or =other."
              .formatted(file, title, 100 * yields / years, title));
    }
    // The logarithm of how much likelier the ex-dates are if the price falls by the dividend.
    double odds =
        improvement / (2 * Math.max(1e-8, squares / (double) Math.max(1, pairs - payouts)));
    boolean jumps = splits.large > 0 && recipe.splitPower != 0;
    boolean adjustedForSplits =
        (splits.large > 0 && !jumps)
            || cumulative.stream().anyMatch(factor -> factor.power(1) == 0);
    recipe.paysDividends =
        given || jumps || (isYahoos() ? odds > 1.5 : !adjustedForSplits || odds > -3);
    if (!recipe.paysDividends) {
      Arrays.stream(recipe.dividends)
          .forEach(index -> leaveOut(index, "dividends that the price is adjusted for already"));
    }
    if (payouts > 0 && !recipe.paysDividends) {
      findings.warn(
          file,
          "%s is taken to include the dividends in %s, as %s; give --roles %s=price if it does not"
              .formatted(
                  slot(0).title(),
                  title,
                  isYahoos() ? "yfinance's does by default" : "it does not fall by them",
                  slot(0).title()));
    } else if (payouts > 0 && !given && odds < -8) {
      findings.warn(
          file,
          "%s does not fall by the dividends in %s, which are added all the same; give --roles %s=adjusted if it includes them"
              .formatted(slot(0).title(), title, slot(0).title()));
    } else if (payouts > 0 && (recipe.returns < 0 || recipe.repeatsPrice || recipe.threshold > 0)) {
      findings.note(
          file,
          "the dividends in %s are reinvested (--roles %s=adjusted if the price includes them)"
              .formatted(title, slot(0).title()));
    }
  }
}
