package io.streamfolio.live.events;

import io.streamfolio.input.cell.Durations;
import io.streamfolio.live.clock.MarketTime;
import io.streamfolio.live.config.Catalog;
import io.streamfolio.live.config.Change;
import io.streamfolio.live.config.LivePortfolio;
import io.streamfolio.live.config.Roster;
import io.streamfolio.live.config.Roster.Member;
import io.streamfolio.live.config.Roster.Standing;
import io.streamfolio.live.config.Roster.Term;
import io.streamfolio.market.calendar.BarGrid;
import io.streamfolio.market.calendar.TradingCalendar;
import io.streamfolio.operators.Directive;
import io.streamfolio.operators.Feed;
import io.streamfolio.operators.state.PartialBar;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Carries changes out on a roster, each from a boundary between two bars, and tells the portfolios.
 */
public final class Amender {
  /** Before any tick, and still a time that a window can have. */
  static final long FAR_PAST = -(1L << 60);

  private static final int OUTCOMES_KEPT = 20;
  private static final int LINES_KEPT = 200;

  private final Catalog catalog;
  private final MarketTime time;
  private final EventLog log;
  private final Consumer<PartialBar> bars;
  private Roster roster;

  public Amender(
      Roster roster, Catalog catalog, MarketTime time, EventLog log, Consumer<PartialBar> bars) {
    this.roster = roster;
    this.catalog = catalog;
    this.time = time;
    this.log = log;
    this.bars = bars;
  }

  public Roster roster() {
    return roster;
  }

  /** The portfolios whose bars may be open. Any whose source cannot be read is named. */
  public Map<Feed, LivePortfolio> feeds(Consumer<String> unreadable) {
    Map<Feed, LivePortfolio> feeds = new LinkedHashMap<>();
    roster
        .members()
        .forEach(
            (name, member) ->
                member.terms().stream()
                    .filter(term -> term.until() > time.closed)
                    .forEach(
                        term ->
                            catalog
                                .portfolio(name, term.source())
                                .ifPresentOrElse(
                                    portfolio ->
                                        feeds.put(
                                            new Feed(
                                                name,
                                                portfolio.rules(),
                                                Feed.places(
                                                    portfolio.rules().columnNames(),
                                                    member.slots()),
                                                term.after(),
                                                term.until()),
                                            portfolio),
                                    () -> {
                                      if (term.until() == Long.MAX_VALUE) {
                                        unreadable.accept(name);
                                      }
                                    })));
    return feeds;
  }

  /** Sends a directive. One whose time has passed takes effect before the next bar. */
  void direct(String portfolio, Directive directive) {
    bars.accept(
        PartialBar.of(
            portfolio,
            directive.at(directive.time(), log.directives++),
            Math.max(time.closed, FAR_PAST)));
  }

  /**
   * Makes changes.
   *
   * @param after they hold from the bar after the one that has this time; empty for every open bar
   *     too, which only a start can ask
   * @param filed what the job's own file has, if that is what asks
   */
  public void carryOut(
      List<Change> changes, OptionalLong after, @Nullable List<LivePortfolio> filed, String run) {
    Map<String, Member> members = new LinkedHashMap<>(roster.members());
    Set<String> forgotten = new TreeSet<>(roster.forgotten());
    for (Change change : changes) {
      if (change.kind() != Change.Kind.STAYS) {
        forgotten.remove(change.name());
        members.compute(change.name(), (name, member) -> changed(member, change, after));
      }
    }
    if (filed != null) {
      Map<String, String> sources =
          filed.stream().collect(Collectors.toMap(LivePortfolio::name, LivePortfolio::source));
      members.replaceAll(
          (name, member) ->
              member.with(member.standing(), sources.getOrDefault(name, ""), member.terms()));
    }
    members
        .values()
        .removeIf(
            member ->
                member.standing() == Standing.RETIRED
                    && member.filed().isEmpty()
                    && member.latest().until() <= time.closed);
    roster = new Roster(roster.topic(), run, members, forgotten, roster.applied());
  }

  private @Nullable Member changed(@Nullable Member member, Change change, OptionalLong after) {
    LivePortfolio wanted = change.wanted();
    Optional<BarGrid> former =
        member == null
            ? Optional.empty()
            : catalog
                .portfolio(change.name(), member.latest().source())
                .map(each -> each.rules().grid());
    BarGrid grid =
        member == null
            ? wanted == null ? null : wanted.rules().grid()
            : former.orElseGet(
                () -> new BarGrid(Durations.parseBar(member.bar(), "bar"), List.of()));
    boolean sameBars =
        grid == null
            || wanted == null
            || (former.isPresent()
                ? isSame(grid, wanted.rules().grid())
                : member == null
                    || (grid.size().equals(wanted.bar())
                        && wanted.rules().calendars().isEmpty() == member.market().isEmpty()));
    long now = Math.max(time.closed, FAR_PAST);
    long newest = Math.max(time.lastTick, after.orElse(Long.MIN_VALUE));
    // The bars that are open are finished on their own grid.
    long lastOpen =
        grid == null || newest <= FAR_PAST
            ? now
            : Math.max(now, grid.firstEndingAfter(newest).end());
    long boundary = after.isEmpty() && sameBars && wanted != null ? now : lastOpen;
    List<Term> terms = new ArrayList<>();
    if (member != null) {
      Term latest = member.latest();
      boundary =
          Math.max(boundary, latest.until() == Long.MAX_VALUE ? latest.after() : latest.until());
      member.terms().stream()
          .filter(term -> !term.equals(latest) && term.until() > time.closed)
          .forEach(terms::add);
      terms.add(new Term(latest.source(), latest.after(), Math.min(latest.until(), boundary)));
      if (after.isEmpty() && (wanted == null || (former.isEmpty() && boundary > now))) {
        direct(change.name(), Directive.of(Directive.Kind.STOP, now, "", List.of()));
      }
    }
    if (wanted == null) {
      boolean retires = change.kind() == Change.Kind.RETIRES;
      direct(
          change.name(),
          Directive.of(
              retires ? Directive.Kind.RETIRE : Directive.Kind.STOP, boundary, "", List.of()));
      return member == null
          ? null
          : member.with(retires ? Standing.RETIRED : Standing.MISSING, member.filed(), terms);
    }
    terms.add(
        new Term(
            wanted.source(),
            sameBars || boundary == FAR_PAST
                ? boundary
                : firstWholeBar(wanted.rules().grid(), boundary),
            Long.MAX_VALUE));
    Member next =
        Member.of(
            wanted,
            member == null ? "" : member.filed(),
            member == null ? List.of() : member.slots(),
            terms);
    direct(
        change.name(),
        Directive.of(
            change.kind() == Change.Kind.RETRAINS ? Directive.Kind.RETRAIN : Directive.Kind.DEFINE,
            boundary,
            wanted.source(),
            next.slots()));
    for (String instrument : log.halted) {
      if (wanted.definition().instruments().contains(instrument)) {
        direct(change.name(), Directive.of(Directive.Kind.HALT, boundary, instrument, List.of()));
      }
    }
    return next;
  }

  private static boolean isSame(BarGrid one, BarGrid other) {
    Function<BarGrid, Set<String>> names =
        grid -> grid.calendars().stream().map(TradingCalendar::name).collect(Collectors.toSet());
    return one.size().equals(other.size()) && names.apply(one).equals(names.apply(other));
  }

  /** The time after which bars end that start no earlier than a boundary. */
  private static long firstWholeBar(BarGrid grid, long boundary) {
    BarGrid.Span bar = grid.firstEndingAfter(boundary);
    return bar.start() >= boundary || (grid.size().isWholeDays() && !grid.calendars().isEmpty())
        ? boundary
        : bar.end();
  }

  boolean hasApplied(String id) {
    return roster.applied().stream().anyMatch(outcome -> outcome.id().equals(id));
  }

  void note(String id, boolean refused, List<String> lines) {
    List<Roster.Outcome> applied =
        new ArrayList<>(
            roster
                .applied()
                .subList(
                    Math.max(0, roster.applied().size() - OUTCOMES_KEPT + 1),
                    roster.applied().size()));
    List<String> kept = new ArrayList<>(lines.subList(0, Math.min(lines.size(), LINES_KEPT)));
    if (lines.size() > LINES_KEPT) {
      kept.add("and " + (lines.size() - LINES_KEPT) + " more");
    }
    applied.add(new Roster.Outcome(id, refused, kept));
    roster =
        new Roster(roster.topic(), roster.run(), roster.members(), roster.forgotten(), applied);
  }
}
