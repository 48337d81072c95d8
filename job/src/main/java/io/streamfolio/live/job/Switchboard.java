package io.streamfolio.live.job;

import io.streamfolio.avro.Rejection;
import io.streamfolio.avro.Tick;
import io.streamfolio.live.clock.MarketTime;
import io.streamfolio.live.clock.PartitionTime;
import io.streamfolio.live.clock.Symbols;
import io.streamfolio.live.clock.TickRun;
import io.streamfolio.live.config.Catalog;
import io.streamfolio.live.config.Change;
import io.streamfolio.live.config.LivePortfolio;
import io.streamfolio.live.config.Roster;
import io.streamfolio.live.events.Amender;
import io.streamfolio.live.events.DeskJudge;
import io.streamfolio.live.events.EventJudge;
import io.streamfolio.live.events.EventLog;
import io.streamfolio.live.events.Unseen;
import io.streamfolio.live.wire.BadTickException;
import io.streamfolio.live.wire.DeskEvent;
import io.streamfolio.operators.Feed;
import io.streamfolio.operators.SizedTick;
import io.streamfolio.operators.state.OpenBars;
import io.streamfolio.operators.state.PartialBar;
import io.streamfolio.operators.steps.Routing;
import java.io.Serializable;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.Consumer;

/** Connects accepted ticks and events to a job's portfolios, whichever those are at the time. */
final class Switchboard {
  final Symbols symbols = new Symbols(List.of());
  final EventJudge judge;

  private final Amender amender;
  private final DeskJudge desk;
  private final Unseen unseen;
  private final MarketTime time;
  private final boolean takesEvents;
  private final Consumer<PartialBar> bars;
  private final Consumer<Rejection> warnings;

  // What came of the applies and the file, before routing began.
  private final List<Change> pending = new ArrayList<>();
  private final Map<String, BadTickException> refusals = new HashMap<>();

  private Routing routing;
  private Runnable onChange = () -> {};

  /** What a start brings to the state. */
  record Start(String job, String file, Catalog catalog) implements Serializable {}

  Switchboard(
      Start start,
      Roster roster,
      MarketTime time,
      EventLog log,
      boolean takesEvents,
      Consumer<PartialBar> bars,
      Consumer<Rejection> warnings) {
    this.takesEvents = takesEvents;
    this.time = time;
    this.bars = bars;
    this.warnings = warnings;
    amender = new Amender(roster, start.catalog, time, log, bars);
    judge = new EventJudge(symbols, log, time, bars);
    desk = new DeskJudge(amender, symbols, log, time, start.job, start.file);
    unseen = new Unseen(log, symbols);
    routing = new Routing(List.of(), bars);
  }

  Roster roster() {
    return amender.roster();
  }

  /**
   * Takes an {@code apply} that waits in the topic, before a start looks at its file. Whatever is
   * wrong is told later.
   */
  void preview(DeskEvent event) {
    try {
      if (event.kind().equals("apply")) {
        pending.addAll(desk.accept(event));
      }
    } catch (BadTickException e) {
      refusals.put(event.json().path("id").asText(), e);
    }
  }

  /** Makes the changes that a start's file asks for. */
  List<Change> reconcile(List<LivePortfolio> filed, Set<String> retired, String run) {
    List<Change> changes = Change.between(roster(), filed, retired, true);
    amender.carryOut(changes, OptionalLong.empty(), filed, run);
    pending.addAll(changes);
    return changes;
  }

  /** Starts routing, and runs this after each later change. */
  void connect(Runnable changed) {
    follow(pending);
    pending.clear();
    onChange = changed;
  }

  void accept(DeskEvent event) throws BadTickException {
    BadTickException refusal =
        event.kind().equals("apply") ? refusals.remove(event.json().path("id").asText()) : null;
    if (refusal != null) {
      throw refusal;
    }
    List<Change> changes = desk.accept(event);
    if (!changes.isEmpty()) {
      follow(changes);
    }
  }

  private void follow(List<Change> changes) {
    routing.sendUpTo(Long.MAX_VALUE);
    watch();
    Map<Feed, LivePortfolio> feeds =
        amender.feeds(
            name ->
                warn(
                    "missing",
                    name,
                    "portfolio '%s' has stopped, as the files that it was applied with cannot be read; mend them, and apply it again"
                        .formatted(name)));
    symbols.follow(List.copyOf(feeds.keySet()));
    symbols.learn(
        feeds.values().stream()
            .map(LivePortfolio::actions)
            .distinct()
            .flatMap(List::stream)
            .toList());
    routing = new Routing(List.copyOf(feeds.keySet()), bars);
    unseen.follow();
    judge.resend();
    for (Change change : changes) {
      if (change.kind() == Change.Kind.STOPS) {
        warn(
            "missing",
            change.name(),
            change
                + " (at "
                + (time.lastTick == PartitionTime.NONE
                    ? "the start"
                    : Instant.ofEpochMilli(time.lastTick))
                + ")");
      }
      Roster.Member member = roster().members().get(change.name());
      if (change.wanted() != null && member != null && member.terms().size() > 1) {
        // It may have had a pause, with actions in it.
        judge.resendSince(
            member.terms().get(member.terms().size() - 2).until(),
            feed -> feed.portfolio().equals(change.name()));
      }
    }
    onChange.run();
  }

  private void warn(String reason, String portfolio, String detail) {
    warnings.accept(new Rejection(reason, detail, portfolio, null, null, null));
  }

  void route(Tick tick) {
    long millis = tick.getTime().toEpochMilli();
    for (String name : symbols.named(tick.getSymbol(), millis)) {
      Tick own =
          name.equals(tick.getSymbol())
              ? tick
              : SizedTick.of(
                  new Tick(name, tick.getTime(), tick.getPrice(), tick.getSequence()),
                  SizedTick.sizeOf(tick));
      note(name, millis, routing.accept(own));
    }
  }

  void route(TickRun.Digest digest) {
    for (int column = 0; column < digest.times().length; column++) {
      long millis = digest.times()[column];
      for (String name : symbols.named(digest.symbols().get(column), millis)) {
        note(name, millis, routing.accept(name, millis, digest.ticks(), column));
      }
    }
  }

  private void note(String name, long millis, boolean held) {
    if (!held) {
      unseen.stranger(name);
    } else if (takesEvents) {
      judge.passed(name, millis);
    }
  }

  /** The ticks that no portfolio has been sent yet. */
  OpenBars held() {
    return routing.held();
  }

  /** Sends on what is held of the bars whose last millisecond is at most this. */
  void flush(long millis) {
    routing.sendUpTo(millis);
  }

  /** Tells of instruments that have never ticked. */
  void watch() {
    unseen.check(
        time.closed, routing::hasSeen, (portfolio, detail) -> warn("unseen", portfolio, detail));
  }

  /** See {@link Unseen#missed}. */
  Map<String, String> missed() {
    return unseen.missed();
  }
}
