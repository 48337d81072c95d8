package io.streamfolio.operators.steps;

import io.streamfolio.BadInputException;
import io.streamfolio.accounting.Event;
import io.streamfolio.accounting.Metrics;
import io.streamfolio.accounting.Status;
import io.streamfolio.accounting.Terms;
import io.streamfolio.market.Notice;
import io.streamfolio.operators.Alerts;
import io.streamfolio.operators.Bar;
import io.streamfolio.operators.Codec;
import io.streamfolio.operators.Definition;
import io.streamfolio.operators.Report;
import io.streamfolio.operators.WorkDone;
import io.streamfolio.operators.state.PortfolioState;
import io.streamfolio.trading.Dealer;
import java.io.DataOutput;
import java.io.IOException;
import java.time.Instant;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.apache.flink.api.common.functions.OpenContext;
import org.apache.flink.api.common.state.ValueState;
import org.apache.flink.api.common.state.ValueStateDescriptor;
import org.apache.flink.metrics.Counter;
import org.apache.flink.metrics.MetricGroup;
import org.apache.flink.runtime.execution.SuppressRestartsException;
import org.apache.flink.streaming.api.functions.KeyedProcessFunction;
import org.apache.flink.util.Collector;
import org.apache.flink.util.OutputTag;

/** Runs each portfolio's allocator and ledger over its bars, which must arrive in order of time. */
public final class PortfolioFunction extends KeyedProcessFunction<String, Bar, Event> {
  private static final long serialVersionUID = 1;

  /**
   * What a live portfolio's consumers must hear of: a doubtful price, or an allocator that has
   * thrown. For that, a job whose input ends fails instead.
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

  private final HashMap<String, Definition> definitions = new HashMap<>();
  private final boolean bounded;

  private transient ValueState<PortfolioState> state;
  private transient Set<String> checked;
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
    definitions.forEach(definition -> this.definitions.put(definition.name(), definition));
    this.bounded = bounded;
  }

  @Override
  public void open(OpenContext context) {
    state =
        getRuntimeContext()
            .getState(
                new ValueStateDescriptor<>(
                    "portfolio", new PortfolioState.Format().typeInformation()));
    checked = new HashSet<>();
    unsound = new HashSet<>();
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
    Definition definition = definitions.get(bar.portfolio());
    if (definition == null) {
      return; // A bar that was still open when its portfolio left the configuration.
    }
    PortfolioState portfolio = state.value();
    if (portfolio == null) {
      portfolio = new PortfolioState(definition);
      if (bounded) {
        context.timerService().registerEventTimeTimer(Long.MAX_VALUE);
      }
    } else if (checked.add(definition.name())) {
      requireUnchanged(definition, portfolio.definition());
    }
    portfolio.follow(definition);
    boolean wasSound = bounded || portfolio.metrics().status() == Status.OK;
    long start = System.nanoTime();
    if (portfolio.failure().isEmpty()) {
      accept(portfolio, bar, context, out);
    }
    updateNanos = System.nanoTime() - start;
    state.update(portfolio);
    bars.inc();
    work.add(1);
    if (bounded) {
      portfolio.rethrow();
    } else if (portfolio.failure().isEmpty()) {
      watch(definition.name(), wasSound, portfolio, context, out);
    } else {
      report(portfolio, context);
    }
  }

  private void accept(PortfolioState portfolio, Bar bar, Context context, Collector<Event> out) {
    Map<String, Double> suspects = new TreeMap<>();
    Terms terms = portfolio.definition().terms();
    boolean watched = !bounded && !bar.history() && terms.isDealt();
    double breaches = watched ? portfolio.metrics().get(Metrics.Extra.BREACHES) : Double.NaN;
    Set<String> obstacles = new TreeSet<>();
    portfolio.accept(
        bar,
        event -> {
          if (!bar.history() && portfolio.failure().isEmpty()) {
            out.collect(event);
            decisions.inc(event instanceof Event.Decided ? 1 : 0);
            if (!bounded && event instanceof Event.Decided decided) {
              obstacles.addAll(decided.diagnostics().keySet());
              context.output(REPORTS, new Report(event, portfolio.symbols(), suspects));
            }
          }
        },
        notice -> {
          // Of files, the command has warned before the job.
          if (!bounded && !bar.history()) {
            tell(bar.portfolio(), notice, context);
            if (notice.kind() != Notice.Kind.OUTLIER) {
              suspects.put(notice.instrument(), notice.factor());
            }
          }
        });
    obstacles.removeIf(
        name -> !name.startsWith(Dealer.BREACH) && !name.startsWith(Dealer.NO_VOLUME));
    // A delayed trade meets its limits on a bar without a decision.
    if (watched
        && (!obstacles.isEmpty() || portfolio.metrics().get(Metrics.Extra.BREACHES) > breaches)) {
      tellOfLimits(bar, obstacles, context);
    }
  }

  private void tellOfLimits(Bar bar, Set<String> obstacles, Context context) {
    String detail =
        "portfolio '%s' at %s could not keep its limits, or lacks the size of ticks, and came as close as it could%s"
            .formatted(
                bar.portfolio(),
                Instant.ofEpochMilli(bar.time()),
                obstacles.isEmpty()
                    ? ""
                    : ": " + String.join(", ", obstacles.stream().limit(10).toList()));
    alerts.raise(detail);
    context.output(TROUBLES, new Trouble(bar.portfolio(), "limit", detail));
  }

  private void tell(String name, Notice notice, Context context) {
    String reason = notice.kind() == Notice.Kind.OUTLIER ? "outlier" : "suspect";
    String detail = "portfolio '%s': %s".formatted(name, notice.detail());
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
        "portfolio '%s' has failed and publishes no more, as its allocator threw %s. A new name starts it afresh"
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
      context.output(REPORTS, new Report(end, portfolio.symbols(), Map.of()));
    }
    if (unsound.add(name)) {
      alerts.raise(
          "portfolio '%s' has the status '%s'; do not trade it. A new name starts it afresh"
              .formatted(name, metrics.status()));
    }
  }

  private static void requireUnchanged(Definition now, Definition former) {
    List<String> changes = now.changesFrom(former);
    if (!changes.isEmpty()) {
      throw new SuppressRestartsException(
          new BadInputException(
              "portfolio '%s' has state from another definition (%s); put that back, or give the portfolio a new name to start it afresh"
                  .formatted(now.name(), String.join("; ", changes))));
    }
  }

  @Override
  public void onTimer(long time, OnTimerContext context, Collector<Event> out) throws IOException {
    state.value().finish(out::collect);
    state.clear();
  }
}
