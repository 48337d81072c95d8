package io.streamfolio.input;

import io.streamfolio.accounting.Terms;
import io.streamfolio.accounting.Universe;
import io.streamfolio.market.MarketRules;
import io.streamfolio.market.Notice;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/**
 * What the market stage will make of a file under some terms.
 *
 * @param rows of returns, which are fewer than the bars if some have only doubtful prices
 * @param firstTarget the first row on which one of the user's targets is in force; −1 if there is
 *     none
 */
public record Rehearsal(long rows, long firstTarget, List<String> warnings) {

  private static final int MOST_WARNINGS = 12;

  /** Runs the stage, unless it can only pass the bars on. */
  public static Rehearsal of(MarketData market, Terms terms) {
    MarketRules rules = market.rules();
    if (rules.companions().isEmpty()
        && rules.actions().isEmpty()
        && rules.currencies().foreign().isEmpty()
        && Double.isInfinite(Universe.maxJump(rules, terms))) {
      return new Rehearsal(market.rows(), -1, List.of());
    }
    Universe universe = new Universe(rules, terms);
    Map<Notice.Kind, Long> counts = new EnumMap<>(Notice.Kind.class);
    List<String> warnings = new ArrayList<>();
    Consumer<Notice> notices =
        notice -> {
          // The audit has told of these.
          if (notice.kind() != Notice.Kind.UNEXPLAINED
              && counts.merge(notice.kind(), 1L, Long::sum) <= MOST_WARNINGS) {
            warnings.add(notice.detail());
          }
        };
    Gaps gaps = new Gaps(rules, terms);
    market.forEachMarketBar(
        bar ->
            universe.accept(bar.time(), bar.values(), bar.detail(), notices).forEach(gaps::accept));
    long untold =
        counts.values().stream().mapToLong(count -> Math.max(0, count - MOST_WARNINGS)).sum();
    if (untold > 0) {
      warnings.add("and " + untold + " more such prices");
    }
    warnings.addAll(gaps.judge());
    return new Rehearsal(gaps.rows, gaps.firstTarget, warnings);
  }
}
