package io.streamfolio.operators.state;

import io.streamfolio.BadInputException;
import io.streamfolio.accounting.Event;
import io.streamfolio.accounting.Figure;
import io.streamfolio.accounting.Foresight;
import io.streamfolio.accounting.Metrics;
import io.streamfolio.accounting.OptionKey;
import io.streamfolio.accounting.Policy;
import io.streamfolio.accounting.Portfolio;
import io.streamfolio.accounting.Row;
import io.streamfolio.accounting.Status;
import io.streamfolio.accounting.Universe;
import io.streamfolio.allocators.Spec;
import io.streamfolio.market.Market;
import io.streamfolio.market.Notice;
import io.streamfolio.market.calendar.BarGrid;
import io.streamfolio.operators.Bar;
import io.streamfolio.operators.Definition;
import io.streamfolio.operators.Directive;
import io.streamfolio.operators.Feed;
import io.streamfolio.operators.Report;
import io.streamfolio.operators.StateCodec;
import io.streamfolio.operators.Statement;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.apache.flink.core.memory.DataOutputSerializer;
import org.jspecify.annotations.Nullable;

/** All that {@code PortfolioFunction} keeps for one portfolio. */
public final class PortfolioState {
  /** A few bars without a price are worth a mention. */
  private static final int SILENT_BARS = 3;

  final Blotter blotter;
  Universe universe;
  Portfolio portfolio;

  /**
   * In a live job, with the instruments in the order of the state, and any that have yet to be
   * sold.
   */
  private Definition definition;

  private GuardedPolicy policy;

  /** What a live portfolio's bars are laid out by; null after a restore. */
  private @Nullable Definition asked;

  /** Where each of the state's columns is in those bars; null if in the same place. */
  private int @Nullable [] columns;

  private final boolean hindsight;

  /** A hindsight benchmark must see every row before it trades, so it alone keeps them. */
  private final List<Row> future;

  private boolean failureReported;

  /** What it was when a successor took over its parts. It can then only be written. */
  private @Nullable DataOutputSerializer frozen;

  public PortfolioState(Definition definition) {
    this(definition, true);
  }

  private PortfolioState(Definition definition, boolean enclosed) {
    this.definition = definition;
    universe = new Universe(definition.market(), definition.terms());
    policy = new GuardedPolicy(definition::newPolicy, enclosed);
    portfolio = portfolioOf(policy);
    hindsight = definition.isHindsight();
    future = new ArrayList<>();
    blotter = new Blotter(definition.instruments().size());
  }

  /** A successor. */
  private PortfolioState(PortfolioState former) {
    blotter = former.blotter;
    universe = former.universe;
    portfolio = former.portfolio;
    definition = former.definition;
    policy = former.policy;
    // The next amendment drops the leavers that have been sold.
    asked = blotter.leavers.isEmpty() ? former.asked : null;
    columns = former.columns;
    hindsight = former.hindsight;
    future = former.future;
    failureReported = former.failureReported;
  }

  private Portfolio portfolioOf(Policy source) {
    return new Portfolio(
        definition.name(), definition.instruments().size(), source, definition.terms());
  }

  /** For a run that ends; see {@link Portfolio#attributed}. */
  public void attribute() {
    var unused = portfolio.attributed();
  }

  public Definition definition() {
    return definition;
  }

  /** Takes on a definition that has no {@link Definition#changesFrom changes} from its own. */
  @SuppressWarnings("ReferenceEquality") // Only a restore makes another.
  public void follow(Definition current) {
    if (current != definition) {
      adopt(current);
    }
  }

  void adopt(Definition current) {
    definition = current;
    universe.follow(current.market(), current.terms());
  }

  /** Takes another's definition and stages for its own. */
  void become(PortfolioState other) {
    definition = other.definition;
    universe = other.universe;
    policy = other.policy;
    portfolio = other.portfolio;
    failureReported &= !failure().isEmpty();
  }

  /** That of the definition which a live portfolio follows; empty if its state does not say. */
  public String source() {
    return blotter.source;
  }

  /**
   * Takes on any definition, in a live job. The holdings are kept.
   *
   * @param afresh whether to train anew, even if what was learnt could be kept
   * @return whether it keeps what it has learnt
   */
  @SuppressWarnings("ReferenceEquality") // Only a change or a restore makes another.
  public boolean amend(Definition current, String source, boolean afresh) {
    if (current == asked && !afresh) {
      return true;
    }
    // After a restore there is nearly always nothing to change.
    if (!afresh && source.equals(blotter.source) && isLaidOutAs(current)) {
      adopt(current);
      asked = current;
      columns = null;
      return true;
    }
    boolean keeps = new Amendment(this, current).carryOut(afresh);
    blotter.source = source;
    asked = current;
    List<String> own = definition.market().columnNames();
    List<String> given = current.market().columnNames();
    columns = own.equals(given) ? null : Feed.places(own, given);
    return keeps;
  }

  private boolean isLaidOutAs(Definition other) {
    return blotter.leavers.isEmpty()
        && blotter.otherColumns.isEmpty()
        && other.market().columns() == other.instruments().size()
        && other.instruments().equals(definition.instruments())
        && other.strategy().equals(definition.strategy())
        && other.terms().hasOptionsOf(definition.terms());
  }

  /**
   * Takes a desk's positions, halt or resumption.
   *
   * @throws BadInputException if it does not suit the portfolio, which is then as it was
   */
  public void obey(Directive directive) {
    switch (directive.kind()) {
      case HALT -> blotter.halts.add(directive.text());
      case RESUME -> blotter.halts.remove(directive.text());
      default -> blotter.book = positions(directive);
    }
  }

  /** Notes that it has left the configuration, or is back. */
  public void setStopped(boolean stopped) {
    blotter.stopped = stopped;
  }

  public boolean isStopped() {
    return blotter.stopped;
  }

  /**
   * Whether it has decided since a time, on a book that positions of that time would not know of.
   */
  public boolean hasDecidedSince(long time) {
    return blotter.lastDecision > time;
  }

  private ShareBook positions(Directive directive) {
    double[] shares = new double[definition.instruments().size()];
    int[] current =
        Feed.places(
            directive.names(),
            symbols().stream().distinct().count() == shares.length ? symbols() : List.of());
    int[] listed = Feed.places(directive.names(), definition.instruments());
    for (int i = 0; i < listed.length; i++) {
      int j = current[i] >= 0 ? current[i] : listed[i];
      if (j >= 0) {
        shares[j] += directive.numbers()[i];
      } else if (directive.numbers()[i] != 0) {
        throw new BadInputException(
            "'%s' is none of its instruments; add it to them, or leave it out"
                .formatted(directive.names().get(i)));
      }
    }
    return new ShareBook(shares, directive.numbers()[listed.length], true, directive.time());
  }

  /**
   * Takes a bar of a live job, laid out by the definition that it was last {@link #amend amended}
   * to.
   */
  public void acceptLive(
      Bar given, Consumer<Event> events, Consumer<Notice> notices, Consumer<Report> reports) {
    Bar bar = columns == null ? given : given.arranged(columns);
    if (bar.history()) {
      accept(bar, event -> {});
      blotter.lastBar = bar.time();
    } else {
      new LiveDealing(this).accept(bar, events, notices, reports);
    }
  }

  /** How it stands, on these bars. */
  public Vitals vitals(BarGrid grid) {
    Market<Row> market = universe.market();
    List<String> symbols = symbols();
    double[] held = portfolio.holdings();
    Map<String, Double> weights = new LinkedHashMap<>();
    List<String> silent = new ArrayList<>();
    List<String> frozen = new ArrayList<>();
    for (int j = 0; j < held.length; j++) {
      Market.Standing standing = market.standing(j);
      if (j < blotter.target.length && blotter.target[j] != 0) {
        weights.put(symbols.get(j), blotter.target[j]);
      }
      if (!standing.ended() && standing.silence() >= SILENT_BARS) {
        silent.add(symbols.get(j));
      }
      boolean stuck =
          standing.inDoubt()
              || standing.silence() >= definition.terms().get(OptionKey.FREEZE_AFTER)
              || blotter.halts.contains(definition.instruments().get(j));
      if (stuck && held[j] != 0) {
        frozen.add(symbols.get(j));
      }
    }
    Metrics metrics = metrics();
    String status =
        !failure().isEmpty()
            ? Status.FAILED.toString()
            : metrics.status() == Status.OK && blotter.isHalted()
                ? "halted"
                : metrics.status().toString();
    long next =
        blotter.lastBar == Blotter.NONE
            ? Statement.NEVER
            : Outlook.nextDecision(grid, definition.terms(), market.rows(), blotter.lastBar);
    return new Vitals(
        status,
        Math.max(0, market.rows()),
        definition.terms().training(),
        blotter.lastBar,
        blotter.lastDecision,
        next == Statement.NEVER ? Vitals.NONE : next,
        metrics.get(Figure.FINAL_WEALTH),
        blotter.wealths(),
        weights,
        blotter.book != null && blotter.book.real,
        silent,
        frozen);
  }

  /** What its instruments are called by now. */
  public List<String> symbols() {
    return universe.symbols();
  }

  public Metrics metrics() {
    return portfolio.metrics();
  }

  /** What its allocator has thrown, in words; empty if nothing. It then decides no more. */
  public String failure() {
    return policy.failure();
  }

  /** Why its status is {@code failed}, if its allocator has said. */
  public Optional<String> numericalFault() {
    return policy.numericalFault();
  }

  /** Throws the failure again, if there is such a thing. */
  public void rethrow() {
    policy.rethrow();
  }

  /** True only the first time, restores included. */
  public boolean markReported() {
    boolean first = !failureReported;
    failureReported = true;
    return first;
  }

  public void accept(Bar bar, Consumer<Event> events) {
    accept(bar, events, notice -> {});
  }

  /** A bar's notices come before its events. */
  public void accept(Bar bar, Consumer<Event> events, Consumer<Notice> notices) {
    for (Row row : universe.accept(bar.time(), bar.values(), bar.detail(), notices)) {
      if (hindsight) {
        future.add(row);
      } else {
        portfolio.accept(row, events);
      }
    }
  }

  public void finish(Consumer<Event> events) {
    rethrow();
    Portfolio finished = portfolio;
    if (Foresight.isPossible(definition.terms(), future)) {
      finished =
          portfolioOf(new Foresight(Spec.parse(definition.strategy()), definition.terms(), future))
              .attributed();
      for (Row row : future) {
        finished.accept(row, events);
      }
    }
    finished.finish(events);
  }

  /** A checkpoint's thread may call this while the task's thread calls {@link #handOver}. */
  private synchronized void write(DataOutput out) throws IOException {
    if (frozen != null) {
      out.write(frozen.getSharedBuffer(), 0, frozen.length());
      return;
    }
    definition.write(out);
    universe.write(out);
    portfolio.write(out);
    Row.write(future, out);
    out.writeBoolean(failureReported);
    blotter.write(out);
  }

  private synchronized PortfolioState handOver() throws IOException {
    if (frozen != null) {
      throw new IllegalStateException("the state already has a successor");
    }
    DataOutputSerializer bytes = new DataOutputSerializer(1 << 12);
    write(bytes);
    frozen = bytes;
    return new PortfolioState(this);
  }

  /**
   * How the state is written. In version 1 its parts have no labels; they can tell by themselves.
   * Before version 3 the policy's part has no {@link Enclosure}, and before 4 there is no {@link
   * Blotter}.
   */
  public static final class Format implements StateCodec<PortfolioState> {
    private static final long serialVersionUID = 1;

    @Override
    public String id() {
      return "portfolio";
    }

    @Override
    public Class<PortfolioState> type() {
      return PortfolioState.class;
    }

    @Override
    public int version() {
      return 4;
    }

    @Override
    public void write(PortfolioState state, DataOutput out) throws IOException {
      state.write(out);
    }

    /**
     * Flink goes on with the copy, and leaves the original to a checkpoint. So that needs only its
     * bytes, and nothing has to be built anew.
     */
    @Override
    public PortfolioState copy(PortfolioState state) throws IOException {
      return state.handOver();
    }

    @Override
    public PortfolioState read(DataInput in, int version) throws IOException {
      PortfolioState state = new PortfolioState(Definition.read(in), version >= 3);
      state.universe.read(in);
      state.portfolio.read(in);
      state.future.addAll(Row.readAll(in));
      state.failureReported = version >= 3 && in.readBoolean();
      if (version >= 4) {
        state.blotter.read(in);
      } else {
        state.blotter.observe(state.universe.market(), state.definition.instruments());
      }
      return state;
    }
  }
}
