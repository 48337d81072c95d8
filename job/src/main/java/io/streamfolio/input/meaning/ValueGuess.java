package io.streamfolio.input.meaning;

import io.streamfolio.BadInputException;
import io.streamfolio.input.audit.Spacing;
import io.streamfolio.input.cell.Role;
import io.streamfolio.input.load.Loader;
import io.streamfolio.input.load.NumberReader;
import io.streamfolio.input.load.Part;
import io.streamfolio.input.option.Unit;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Tells prices, returns, percent and relatives apart by the first rows, or says that it cannot. */
final class ValueGuess {
  private static final int SAMPLE_VALUES = 30_000;
  private static final int SAMPLE_ROWS = 120;
  private static final String CUMULATIVE =
      "cumul|kumul|acumul|\\bcum|_cum|累计|累積|누적|накоплен|since.?inception";

  private final Loader loader;
  private final Sums all = new Sums();
  private final Map<Integer, Sums> each = new LinkedHashMap<>();
  private final Spacing spacing = new Spacing();
  private final Set<Role> roles = EnumSet.noneOf(Role.class);
  private boolean crsp = true;
  private String file = "";

  ValueGuess(Loader loader) {
    this.loader = loader;
  }

  /** Takes a series that its values will be of. */
  void expect(Part part, Role role) {
    roles.add(role);
    crsp &= part.layout().crsp() && role.isReturn();
    file = file.isEmpty() ? part.sheet().name() : file;
  }

  void add(int instrument, long micros, double value) {
    long millis = Math.floorDiv(micros, 1000);
    Sums own = each.computeIfAbsent(instrument, key -> new Sums());
    own.add(value, own.last);
    all.add(value, own.last);
    own.last = value;
    if (spacing.rows() == 0 || millis > spacing.last()) {
      spacing.add(millis);
    }
  }

  boolean hasEnough() {
    return all.count >= SAMPLE_VALUES && spacing.rows() >= SAMPLE_ROWS;
  }

  /**
   * Warns if the data disagrees with what the user said, and refuses to take a price for a return.
   */
  void check(Unit given) {
    if (all.count == 0 || given.isCumulative() || given == Unit.LOG_PERCENT) {
      return;
    }
    for (Map.Entry<Integer, Sums> one :
        loader.options.literal ? Set.<Map.Entry<Integer, Sums>>of() : each.entrySet()) {
      Sums sums = one.getValue();
      boolean called = roles.stream().allMatch(Role::isPrice);
      boolean prices =
          sums.lowest > 0
              && 4 * sums.wild <= sums.moves
              && sums.moves > 0
              && sums.size()
                  >= (given == Unit.RELATIVES
                      ? 3
                      : called ? 0.2 : given == Unit.PERCENT ? 10 : 1.5);
      if (given != Unit.PRICES && prices && !roles.contains(Role.RETURN)) {
        String name = name(one.getKey());
        throw new BadInputException(
            "%s: --values says %s, but %s has prices (from %s to %s). Give --values prices, or for it alone '%s=prices'; or --price-column with its column of returns."
                .formatted(file, given, name, sums.lowest, sums.highest, name));
      }
    }
    Unit shown = loader.signs.percent != null ? Unit.PERCENT : shown();
    boolean alike = shown == given || (shown == Unit.RETURNS && given == Unit.LOG_RETURNS);
    if (shown != null && !alike) {
      loader.findings.warn("--values says " + given + ", but the numbers look like " + shown);
    } else if (given != Unit.PRICES && given != Unit.RELATIVES) {
      mixedUnits().ifPresent(loader.findings::warn);
      if (areLevels()) {
        loader.findings.warn(
            "--values says "
                + given
                + ", but each number follows the last, as cumulative returns do");
      }
    }
  }

  private String name(int instrument) {
    return loader.instruments.names().get(instrument);
  }

  /** What the data shows. */
  Unit decide() {
    if (all.count == 0) {
      return Unit.PRICES;
    }
    NumberReader.Signs signs = loader.signs;
    if (signs.percent != null && signs.bare != null) {
      throw new BadInputException(
          ("%s has a percent sign, but %s has none. Give --values percent if both are percent, or"
                  + " --values returns if numbers without the sign are fractions.")
              .formatted(signs.percent, signs.bare));
    }
    Unit shown = signs.percent != null ? Unit.PERCENT : shown();
    if (!loader.options.literal) {
      shown = allowForLevels(shown);
      Optional<String> mixed =
          shown == Unit.PRICES || signs.percent != null ? Optional.empty() : mixedUnits();
      if (mixed.isPresent()) {
        throw new BadInputException(file + ": " + mixed.get() + "; or one kind, if all have that.");
      }
    }
    boolean logs = shown != Unit.PRICES && mentions("\\b(log|ln)(\\b|_|ret)|_log");
    if (shown == null || logs) {
      throw new BadInputException(
          ("%s: the numbers (from %s to %s) leave doubt about what they are. Give --values prices,"
               + " returns (0.01 is 1%%), percent (1 is 1%%), log-returns or relatives (1.01)%s.")
              .formatted(
                  file,
                  all.lowest,
                  all.highest,
                  all.negative > 0 && roles.stream().allMatch(Role::isPrice)
                      ? "; and --bad-values absolute if a negative price is a midpoint"
                      : each.size() > 1 ? ", or NAME=KIND,... where they differ" : ""));
    }
    loader.findings.note(
        "the values are read as "
            + switch (shown) {
              case RETURNS -> "returns, as fractions, and not as log returns";
              case PERCENT -> "percent returns";
              case RELATIVES -> "relatives, where 1.01 is a gain of 1%";
              case CUMULATIVE_PERCENT -> "cumulative percent returns";
              default -> "prices";
            }
            + " (--values)");
    return shown;
  }

  private boolean areLevels() {
    return each.values().stream().allMatch(Sums::isLevel);
  }

  /** A series of returns since the start passes for returns by its size, or for prices. */
  private @Nullable Unit allowForLevels(@Nullable Unit shown) {
    boolean called =
        mentions(CUMULATIVE)
            && each.values().stream()
                .allMatch(sums -> sums.count < 5 || !sums.hasBothSigns() || sums.isLevel());
    if (called && loader.signs.percent != null) {
      return Unit.CUMULATIVE_PERCENT;
    }
    boolean returns = shown == Unit.RETURNS || shown == Unit.PERCENT;
    // The growth of 1, or of 100, is a price.
    boolean grows = shown == Unit.PRICES && all.lowest > 0.2 * all.size();
    if ((called && !grows && !roles.stream().allMatch(Role::isPrice))
        || (areLevels() && (returns || all.lowest <= 0) && shown != Unit.PRICES)) {
      throw new BadInputException(
          "%s: the numbers (from %s to %s) may be returns since the start. Give --values cumulative (0.01 is 1%%) or cumulative-percent if so, and otherwise returns, percent or prices."
              .formatted(file, all.lowest, all.highest));
    }
    return shown;
  }

  /** Two instruments of which one can only be in fractions, and the other only in percent. */
  private Optional<String> mixedUnits() {
    double toVolatility = 1.25 * Math.sqrt(perYear());
    List<Map.Entry<Integer, Sums>> bySize =
        each.entrySet().stream()
            .filter(one -> one.getValue().hasBothSigns())
            .sorted(Comparator.comparingDouble(one -> one.getValue().size()))
            .toList();
    if (bySize.size() < 2) {
      return Optional.empty();
    }
    Sums small = bySize.get(0).getValue();
    Sums large = bySize.get(bySize.size() - 1).getValue();
    boolean mixed =
        large.size() > 15 * small.size()
            && small.lowest >= -1
            && toVolatility * small.size() < 0.9
            && (large.lowest < -1 || toVolatility * large.size() > 3);
    String smallName = name(bySize.get(0).getKey());
    String largeName = name(bySize.get(bySize.size() - 1).getKey());
    return !mixed
        ? Optional.empty()
        : Optional.of(
            "%1$s seems to be in fractions and %2$s in percent. Give --values '%1$s=returns,%2$s=percent', by instrument or file"
                .formatted(smallName, largeName));
  }

  private double perYear() {
    return spacing.rate(loader.parts.get(0).timeline().dated()).periodsPerYear();
  }

  private boolean mentions(String words) {
    return Pattern.compile(words).matcher(loader.captions).find();
  }

  private @Nullable Unit shown() {
    boolean calledPrices =
        loader.signs.money || roles.stream().allMatch(role -> role.isPrice() || role == Role.BID);
    if (crsp && all.lowest >= -1 && all.size() < 0.5) {
      return Unit.RETURNS;
    }
    // A stray negative price is refused later, with its line.
    boolean stray = all.negative < 3 && (calledPrices || all.size() >= 10);
    if (10 * all.negative > all.count && !stray) {
      return loader.signs.money ? null : returns();
    }
    List<Sums> telling = each.values().stream().filter(sums -> sums.moves >= Sums.ENOUGH).toList();
    if (all.looksLikeRelatives() && telling.stream().allMatch(Sums::isNearOne)) {
      boolean persistent =
          telling.stream().anyMatch(s -> s.freshness() < 0.1 && s.distanceFromOne() > 0.02);
      return calledPrices || persistent ? null : Unit.RELATIVES;
    } else if (calledPrices) {
      return Unit.PRICES;
    }
    boolean odd =
        telling.stream().anyMatch(s -> s.looksLikeRelatives() || 5 * s.wild > 2 * s.moves)
            || each.values().stream().anyMatch(s -> s.hasBothSigns() && s.negative >= 3);
    return !odd && looksLikePrices() ? Unit.PRICES : null;
  }

  private boolean looksLikePrices() {
    if (all.size() >= 10) {
      return true;
    } else if (all.positive == 0
        || roles.stream().anyMatch(Role::isReturn)
        || mentions("return|percent|relative|%")) {
      return false;
    } else if (all.isNearOne()) {
      return all.moves >= Sums.ENOUGH && all.freshness() < 0.1 && all.distanceFromOne() > 0.02;
    } else if (all.highest < 1) {
      return all.moves >= Sums.ENOUGH && 10 * all.wild < all.moves;
    }
    return all.whole == all.positive || 4 * all.wild <= all.moves;
  }

  /** Fractions or percent: whichever alone gives a volatility that markets have. */
  private @Nullable Unit returns() {
    boolean mixed =
        each.values().stream()
            .anyMatch(s -> s.count >= 5 && s.lowest > 0.5 && 10 * s.wild < s.moves);
    if (all.count < (roles.stream().allMatch(Role::isReturn) ? 8 : Sums.ENOUGH) || mixed) {
      return null;
    }
    boolean dated = loader.parts.get(0).timeline().dated();
    double perYear = perYear();
    // For normal returns, the standard deviation is 1.25 mean sizes.
    double volatility = 1.25 * all.size() * Math.sqrt(perYear);
    double drift = Math.abs(all.total / all.count) * perYear;
    double years = (double) spacing.rows() / perYear;
    if (all.lowest < -1 && volatility > 3 && volatility < 200) {
      return Unit.PERCENT;
    }
    boolean fractions =
        all.lowest >= -1
            && volatility > 0.02
            && volatility < (dated ? 0.7 : 0.5)
            && drift < 0.5 + 3 * volatility / Math.sqrt(years);
    return fractions && !mentions("percent|pct|%") ? Unit.RETURNS : null;
  }
}
