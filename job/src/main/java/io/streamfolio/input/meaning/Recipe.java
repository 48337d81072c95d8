package io.streamfolio.input.meaning;

import io.streamfolio.input.cell.Role;
import io.streamfolio.input.layout.TableLayout.Slot;
import io.streamfolio.input.option.Unit;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** How the columns of a series make its true return. Indexes are of its slots, and -1 is none. */
final class Recipe {
  final List<Slot> slots;
  final int ask;
  final int previous;
  final int accumulated;
  final int delisting;
  final int split;
  final int[] dividends;
  final int[] factors;

  /** The power of a split's ratio that the price is multiplied by: 1, -1, or 0 if it already is. */
  int splitPower = 1;

  /** The same for each factor's change. */
  final int[] factorPowers;

  /** Whether a factor is that of its own day's event, and not of all so far. */
  final boolean[] factorIsEvent;

  boolean paysDividends = true;
  boolean usesPrevious;
  boolean usesAccumulated;

  /** The return that stands beside the price, and its unit. */
  int returns = -1;

  @Nullable Unit returnUnit;

  /**
   * The return counts only where it differs from the price's by more than this; 0 for everywhere.
   */
  double threshold;

  /** What the prices are rounded to, or a cent if that is less. */
  double tick = 0.01;

  /** Whether it adds nothing to the price. */
  boolean repeatsPrice;

  /** The price never moves or is missing, so that the return is the series' value. */
  boolean lacksPrice;

  Recipe(List<Slot> slots) {
    this.slots = slots;
    ask = slots.get(0).role() == Role.BID ? first(Role.ASK) : -1;
    previous = first(Role.PREVIOUS);
    accumulated = first(Role.ACCUMULATED);
    delisting = first(Role.DELISTING);
    split = first(Role.SPLIT);
    dividends = all(Role.DIVIDEND);
    factors = all(Role.FACTOR);
    factorPowers = new int[factors.length];
    factorIsEvent = new boolean[factors.length];
  }

  int[] all(Role role) {
    return IntStream.range(1, slots.size()).filter(s -> slots.get(s).role() == role).toArray();
  }

  int first(Role role) {
    int[] all = all(role);
    return all.length == 0 ? -1 : all[0];
  }

  /** The slot that the unit of {@code --values} is of. */
  int valueSlot() {
    return lacksPrice ? returns : 0;
  }

  /** Whether the series can be given as prices or as returns. */
  boolean hasBoth() {
    return returns >= 0 && !lacksPrice;
  }

  /** New shares for each old one, as written; 1 if there is no split. */
  double ratio(double[] row) {
    double written = split < 0 ? Double.NaN : row[split];
    // CRSP gives the additional shares.
    double ratio =
        split >= 0 && slots.get(split).name().equalsIgnoreCase("facpr") ? 1 + written : written;
    return ratio > 0 ? ratio : 1;
  }

  double dividend(double[] row) {
    double sum = 0;
    for (int slot : dividends) {
      sum += row[slot] > 0 ? row[slot] : 0;
    }
    return sum;
  }
}
