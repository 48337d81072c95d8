package io.streamfolio.input.reference;

import io.streamfolio.input.option.Findings;
import io.streamfolio.input.option.InputOption;
import io.streamfolio.mandate.GroupLimit;
import io.streamfolio.market.MarketRules;
import io.streamfolio.market.companion.Series;
import io.streamfolio.trading.Book;
import io.streamfolio.trading.Listing;
import io.streamfolio.trading.Particulars;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** What the side tables say about trading one portfolio's instruments. */
public final class Desk {
  private static final int NAMED = 5;

  private final Particulars particulars;
  private final Series targets;
  private final List<Double> units;

  Desk(
      Map<InputOption, String> options,
      ReferenceFiles files,
      MarketRules rules,
      Positions positions,
      List<ReferenceFiles.Entry> entries,
      Findings findings) {
    List<Listing> listings =
        IntStream.range(0, entries.size())
            .mapToObj(j -> entries.get(j).listing().named(positions.names().get(j)))
            .toList();
    String limits = options.get(InputOption.GROUP_LIMITS);
    String holdings = options.get(InputOption.HOLDINGS);
    String weights = options.get(InputOption.WEIGHTS);
    OwnWeights own =
        weights == null
            ? OwnWeights.NONE
            : InputOption.WEIGHTS.isPath(weights)
                ? OwnWeights.read(weights, files.table(weights), positions, rules, files.zone())
                : OwnWeights.parse(weights, positions);
    targets = own.targets();
    particulars =
        new Particulars(
            listings,
            limits == null
                ? List.of()
                : groupLimits(files.table(limits, "by", "group"), listings, findings),
            holdings == null
                ? Book.NONE
                : Holdings.read(holdings, files.table(holdings, "instrument"), positions),
            benchmark(options.get(InputOption.BENCHMARK)),
            own.dated());
    // Unconverted prices stay in the unit that they are written in.
    units =
        rules.currencies().base().isEmpty()
            ? List.of()
            : entries.stream().map(ReferenceFiles.Entry::unit).toList();
    warn(positions.names(), entries, own, findings);
  }

  /** A file goes by its own name, so that it may move. */
  private static String benchmark(@Nullable String value) {
    return value == null
        ? ""
        : InputOption.BENCHMARK.isPath(value) ? value.replaceFirst(".*[/\\\\]", "") : value;
  }

  private static List<GroupLimit> groupLimits(
      SideTable table, List<Listing> listings, Findings findings) {
    Particulars known = new Particulars(listings, List.of(), Book.NONE, "", false);
    List<GroupLimit> limits = new ArrayList<>();
    for (SideTable.Line line : table.lines) {
      GroupLimit limit =
          new GroupLimit(
              line.text("by") + ":" + line.text("group"),
              line.real("lower", Double.NEGATIVE_INFINITY),
              line.real("upper", Double.POSITIVE_INFINITY));
      if (limit.lower() > limit.upper()
          || (Double.isInfinite(limit.lower()) && Double.isInfinite(limit.upper()))) {
        throw line.refusal(
            "give %s a lower limit, an upper one that is no less, or both".formatted(limit.name()));
      }
      var unused = line.at(() -> known.members(limit.name(), "--group-limits"));
      if (limit.upper() > 2 && Double.isFinite(limit.upper())) {
        findings.warn("the limit " + limit + " is a fraction; write 15% for a percentage");
      }
      limits.add(limit);
    }
    return limits;
  }

  private void warn(
      List<String> names, List<ReferenceFiles.Entry> entries, OwnWeights own, Findings findings) {
    List<String> unlisted =
        IntStream.range(0, names.size())
            .filter(j -> entries.get(j).equals(ReferenceFiles.Entry.NONE))
            .mapToObj(names::get)
            .toList();
    if (!unlisted.isEmpty()
        && entries.stream().anyMatch(entry -> entry.listing().bearsOnTrades())) {
      findings.warn(
          "--reference does not list %s, so no bound, cost or group applies there"
              .formatted(Findings.some(unlisted, NAMED)));
    }
    if (particulars.listings().stream()
        .anyMatch(each -> each.upper() > 2 && Double.isFinite(each.upper()))) {
      findings.warn(
          "the bounds of --reference are fractions, and some are above 2; write 8% for a"
              + " percentage");
    }
    double sum = own.dated() || targets.isEmpty() ? 1 : Arrays.stream(targets.values()[0]).sum();
    if (Math.abs(sum - 1) > 1e-9) {
      findings.warn(
          String.format(
              Locale.ROOT,
              "--weights sum to %.6g, so the rest is %s",
              sum,
              sum < 1 ? "cash" : "borrowed"));
    }
  }

  public Particulars particulars() {
    return particulars;
  }

  /** The user's own weights. */
  public Series targets() {
    return targets;
  }

  /** As {@link Companions#units}. */
  public List<Double> units() {
    return units;
  }
}
