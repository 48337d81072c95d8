package io.streamfolio.operators.state;

import io.streamfolio.accounting.Event;
import io.streamfolio.accounting.Foresight;
import io.streamfolio.accounting.Metrics;
import io.streamfolio.accounting.Policy;
import io.streamfolio.accounting.Portfolio;
import io.streamfolio.accounting.Row;
import io.streamfolio.accounting.Universe;
import io.streamfolio.allocators.Spec;
import io.streamfolio.market.Notice;
import io.streamfolio.operators.Bar;
import io.streamfolio.operators.Definition;
import io.streamfolio.operators.StateCodec;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/** All that {@code PortfolioFunction} keeps for one portfolio. */
public final class PortfolioState {
  private Definition definition;
  private final Universe universe;
  private final GuardedPolicy policy;
  private final Portfolio portfolio;
  private final boolean hindsight;

  /** A hindsight benchmark must see every row before it trades, so it alone keeps them. */
  private final List<Row> future = new ArrayList<>();

  private boolean failureReported;

  public PortfolioState(Definition definition) {
    this(definition, true);
  }

  private PortfolioState(Definition definition, boolean enclosed) {
    this.definition = definition;
    universe = new Universe(definition.market(), definition.terms());
    policy = new GuardedPolicy(definition::newPolicy, enclosed);
    portfolio = portfolioOf(policy);
    hindsight = definition.isHindsight();
  }

  private Portfolio portfolioOf(Policy source) {
    return new Portfolio(
        definition.name(), definition.instruments().size(), source, definition.terms());
  }

  public Definition definition() {
    return definition;
  }

  /** Takes on a definition that has no {@link Definition#changesFrom changes} from its own. */
  @SuppressWarnings("ReferenceEquality") // Only a restore or a copy makes another.
  public void follow(Definition current) {
    if (current != definition) {
      definition = current;
      universe.follow(current.market(), current.terms());
    }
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
          portfolioOf(new Foresight(Spec.parse(definition.strategy()), definition.terms(), future));
      for (Row row : future) {
        finished.accept(row, events);
      }
    }
    finished.finish(events);
  }

  /**
   * How the state is written. In version 1 its parts have no labels; they can tell by themselves.
   * Before version 3 the policy's part has no {@link Enclosure}.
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
      return 3;
    }

    @Override
    public void write(PortfolioState state, DataOutput out) throws IOException {
      state.definition.write(out);
      state.universe.write(out);
      state.portfolio.write(out);
      Row.write(state.future, out);
      out.writeBoolean(state.failureReported);
    }

    @Override
    public PortfolioState read(DataInput in, int version) throws IOException {
      PortfolioState state = new PortfolioState(Definition.read(in), version >= 3);
      state.universe.read(in);
      state.portfolio.read(in);
      state.future.addAll(Row.readAll(in));
      state.failureReported = version >= 3 && in.readBoolean();
      return state;
    }
  }
}
