package io.streamfolio.operators.steps;

import io.streamfolio.BadInputException;
import io.streamfolio.accounting.Event;
import io.streamfolio.accounting.Metrics;
import io.streamfolio.accounting.Status;
import io.streamfolio.market.Notice;
import io.streamfolio.operators.Alerts;
import io.streamfolio.operators.Bar;
import io.streamfolio.operators.Codec;
import io.streamfolio.operators.Definition;
import io.streamfolio.operators.Definitions;
import io.streamfolio.operators.Directive;
import io.streamfolio.operators.Report;
import io.streamfolio.operators.Statement;
import io.streamfolio.operators.WorkDone;
import io.streamfolio.operators.state.PortfolioState;
import io.streamfolio.trading.Dealer;
import java.io.DataOutput;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.flink.api.common.functions.OpenContext;
import org.apache.flink.api.common.state.ValueState;
import org.apache.flink.api.common.state.ValueStateDescriptor;
import org.apache.flink.metrics.Counter;
import org.apache.flink.metrics.MetricGroup;
import org.apache.flink.streaming.api.functions.KeyedProcessFunction;
import org.apache.flink.util.Collector;
import org.apache.flink.util.OutputTag;
import org.jspecify.annotations.Nullable;

/** Runs each portfolio's allocator and ledger over its bars, which must arrive in order of time. */
@SuppressWarnings("NullAway.Init") // Flink calls open first.
public final class PortfolioFunction extends KeyedProcessFunction<String, Bar, Event> {
  private static final long serialVersionUID = 1;

  private static final int MOST_NAMED = 10;

  /**
   * What a live portfolio's consumers must hear of, such as a doubtful price, or an allocator that
   * has thrown. For that, a job whose input ends fails instead.
   */
  public record Trouble(String portfolio, String reason, String detail) {
    private void write(DataOutput out) throws IOException {
      out.writeUTF(portfolio);
      out.writeUTF(reason);
      out.writeUTF(detail);
    }
  }

  public static final OutputTag<Trouble> TROUBLES =
      new OutputTag<>(
          "troubles",
          Codec.of(
                  Trouble.class,
                  Trouble::write,
                  in -> new Trouble(in.readUTF(), in.readUTF(), in.readUTF()))
              .typeInformation());

  /** A live portfolio's decisions, and its end. */
  public static final OutputTag<Report> REPORTS = new OutputTag<>("reports", Report.TYPE);

  private final Definitions definitions;
  private final boolean bounded;

  private transient ValueState<PortfolioState> state;
  private transient Set<String> unsound;
  private transient Alerts alerts;
  private transient WorkDone work;
  private transient Counter bars;
  private transient Counter decisions;
  private transient volatile long updateNanos;

  /**
   * Makes the function.
   *
   * @param bounded whether the input ends, and each portfolio then reports its figures
   */
  public PortfolioFunction(List<Definition> definitions, boolean bounded) {
    this(Definitions.of(definitions), bounded);
  }

  /** The same, for portfolios that {@link Directive}s may change. */
  public PortfolioFunction(Definitions definitions, boolean bounded) {
    this.definitions = definitions;
    this.bounded = bounded;
  }

  /** Of the state that it keeps for each portfolio. */
  public static ValueStateDescriptor<PortfolioState> descriptor() {
    return new ValueStateDescriptor<>("portfolio", new PortfolioState.Format().typeInformation());
  }

  @Override
  public void open(OpenContext context) {
    state = getRuntimeContext().getState(descriptor());
    unsound = ConcurrentHashMap.newKeySet();
    alerts = new Alerts(getRuntimeContext());
    work = new WorkDone(getRuntimeContext());
    MetricGroup metrics = getRuntimeContext().getMetricGroup().addGroup("streamfolio");
    bars = metrics.counter("bars");
    decisions = metrics.counter("decisions");
    metrics.gauge("unsoundPortfolios", unsound::size);
    metrics.gauge("updateMicros", () -> updateNanos / 1e3);
  }

  @Override
  public void processElement(Bar bar, Context context, Collector<Event> out) throws IOException {
    for (Directive directive : bar.directives()) {
      obey(bar.portfolio(), directive, context);
    }
    PortfolioState portfolio =
        bar.directives().isEmpty() ? current(bar.portfolio(), null, context) : null;
    if (portfolio == null) {
      return;
    }
    boolean wasSound = bounded || portfolio.metrics().status() == Status.OK;
    long start = System.nanoTime();
    if (bounded) {
      // Of a file's doubtful prices, the command has warned before the job.
      portfolio.accept(bar, event -> emit(portfolio, event, out));
    } else if (portfolio.failure().isEmpty()) {
      accept(portfolio, bar, context, out);
    }
    updateNanos = System.nanoTime() - start;
    keep(portfolio);
    bars.inc();
    work.add(1);
    if (bounded) {
      portfolio.rethrow();
    } else if (portfolio.failure().isEmpty()) {
      watch(bar.portfolio(), wasSound, portfolio, context, out);
    } else {
      report(portfolio, context);
    }
  }

  /**
   * The state, under its definition or that of a directive; null if there is no such definition.
   */
  private @Nullable PortfolioState current(String name, @Nullable Directive change, Context context)
      throws IOException {
    PortfolioState portfolio = state.value();
    String source =
        change != null
            ? change.text()
            : portfolio == null || portfolio.source().isEmpty()
                ? definitions.source(name)
                : portfolio.source();
    Definition definition = source == null ? null : definitions.find(name, source);
    if (source == null || definition == null) {
      return null;
    }
    if (portfolio == null) {
      portfolio = new PortfolioState(definition);
      if (bounded) {
        portfolio.attribute();
        context.timerService().registerEventTimeTimer(Long.MAX_VALUE);
      }
    }
    boolean afresh = change != null && change.kind() == Directive.Kind.RETRAIN;
    if (bounded) {
      portfolio.follow(definition);
    } else if (!portfolio.amend(definition, source, afresh) && !afresh) {
      trouble(
          name,
          "retrained",
          "portfolio '%s' cannot keep what it has learnt under its new definition, and trains afresh"
              .formatted(name),
          context);
    }
    return portfolio;
  }

  private void obey(String name, Directive directive, Context context) throws IOException {
    Directive.Kind kind = directive.kind();
    boolean defines = kind == Directive.Kind.DEFINE || kind == Directive.Kind.RETRAIN;
    if (defines || kind == Directive.Kind.RETIRE || kind == Directive.Kind.STOP) {
      unsound.remove(name);
    }
    if (kind == Directive.Kind.RETIRE) {
      state.clear();
    }
    boolean ends = kind == Directive.Kind.RETIRE || kind == Directive.Kind.STOP;
    PortfolioState portfolio =
        ends ? state.value() : current(name, defines ? directive : null, context);
    if (portfolio == null) {
      return;
    }
    String what =
        "the positions of portfolio '%s' at %s"
            .formatted(name, Instant.ofEpochMilli(directive.time()));
    try {
      if (kind == Directive.Kind.POSITIONS && portfolio.hasDecidedSince(directive.time())) {
        trouble(
            name,
            "late",
            what + " are older than its last allocation, and are not applied; send those of now",
            context);
      } else if (defines || ends) {
        portfolio.setStopped(ends);
      } else {
        portfolio.obey(directive);
      }
    } catch (BadInputException e) {
      trouble(name, "malformed", what + " are not applied: " + e.getMessage(), context);
    }
    keep(portfolio);
  }

  /**
   * The heap has changes as they are made. A changelog would write the whole portfolio at each
   * update, so a job that has one updates those that have changed once, before a checkpoint.
   */
  @SuppressWarnings("ReferenceEquality")
  private void keep(PortfolioState portfolio) throws IOException {
    if (bounded || state.value() != portfolio) {
      state.update(portfolio);
    }
  }

  private void emit(PortfolioState portfolio, Event event, Collector<Event> out) {
    if (portfolio.failure().isEmpty()) {
      out.collect(event);
      decisions.inc(event instanceof Event.Decided ? 1 : 0);
    }
  }

  private void accept(PortfolioState portfolio, Bar bar, Context context, Collector<Event> out) {
    String name = bar.portfolio();
    boolean watched = !bar.history() && portfolio.definition().terms().isDealt();
    double breaches = watched ? portfolio.metrics().get(Metrics.Extra.BREACHES) : Double.NaN;
    Set<String> obstacles = new TreeSet<>();
    portfolio.acceptLive(
        bar,
        event -> emit(portfolio, event, out),
        notice ->
            trouble(
                name,
                notice.kind() == Notice.Kind.OUTLIER ? "outlier" : "suspect",
                "portfolio '%s': %s".formatted(name, notice.detail()),
                context),
        report -> {
          if (portfolio.failure().isEmpty()) {
            context.output(REPORTS, report);
          }
          if (watched && report.event() instanceof Event.Decided decided) {
            obstacles.addAll(decided.diagnostics().keySet());
          }
        });
    obstacles.removeIf(
        each -> !each.startsWith(Dealer.BREACH) && !each.startsWith(Dealer.NO_VOLUME));
    // A delayed trade meets its limits on a bar without a decision.
    if (watched
        && (!obstacles.isEmpty() || portfolio.metrics().get(Metrics.Extra.BREACHES) > breaches)) {
      trouble(
          name,
          "limit",
          "portfolio '%s' at %s could not keep its limits, or lacks the size of ticks, and came as close as it could%s"
              .formatted(
                  name,
                  Instant.ofEpochMilli(bar.time()),
                  obstacles.isEmpty()
                      ? ""
                      : ": " + String.join(", ", obstacles.stream().limit(MOST_NAMED).toList())),
          context);
    }
  }

  private void trouble(String name, String reason, String detail, Context context) {
    alerts.raise(detail);
    context.output(TROUBLES, new Trouble(name, reason, detail));
  }

  private void report(PortfolioState portfolio, Context context) {
    String name = portfolio.definition().name();
    Trouble failure = failure(name, portfolio.failure());
    if (portfolio.markReported()) {
      context.output(TROUBLES, failure);
    }
    if (unsound.add(name)) {
      alerts.raise(failure.detail);
    }
  }

  private static Trouble failure(String name, String thrown) {
    return new Trouble(
        name,
        "failed",
        "portfolio '%s' has failed and publishes no more, as its allocator threw %s. Another strategy or a new name starts it afresh"
            .formatted(name, thrown));
  }

  /** An endless job has no final figures in which a ruin or failure would show. */
  private void watch(
      String name,
      boolean wasSound,
      PortfolioState portfolio,
      Context context,
      Collector<Event> out) {
    Metrics metrics = portfolio.metrics();
    if (metrics.status() == Status.OK) {
      return;
    }
    Optional<String> fault = portfolio.numericalFault();
    if (wasSound && fault.isPresent() && metrics.status() == Status.FAILED) {
      context.output(TROUBLES, failure(name, fault.get()));
    } else if (wasSound) {
      Event end = new Event.Finished(name, metrics);
      out.collect(end);
      context.output(REPORTS, new Report(end, portfolio.symbols(), Map.of(), Statement.NONE));
    }
    if (unsound.add(name)) {
      alerts.raise(
          "portfolio '%s' has the status '%s'; do not trade it. Another strategy or a new name starts it afresh"
              .formatted(name, metrics.status()));
    }
  }

  @Override
  public void onTimer(long time, OnTimerContext context, Collector<Event> out) throws IOException {
    state.value().finish(out::collect);
    state.clear();
  }
}
