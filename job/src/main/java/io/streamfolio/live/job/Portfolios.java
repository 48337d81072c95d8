package io.streamfolio.live.job;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.streamfolio.accounting.Event;
import io.streamfolio.live.config.Catalog;
import io.streamfolio.live.config.LivePortfolio;
import io.streamfolio.live.store.Bulletins;
import io.streamfolio.operators.Bar;
import io.streamfolio.operators.Definition;
import io.streamfolio.operators.Directive;
import io.streamfolio.operators.state.PortfolioState;
import io.streamfolio.operators.state.Vitals;
import io.streamfolio.operators.steps.PortfolioFunction;
import java.io.IOException;
import java.util.HashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.apache.flink.api.common.TaskInfo;
import org.apache.flink.api.common.state.ValueState;
import org.apache.flink.metrics.MetricGroup;
import org.apache.flink.runtime.state.KeyGroupRangeAssignment;
import org.apache.flink.runtime.state.VoidNamespace;
import org.apache.flink.streaming.api.operators.KeyedProcessOperator;
import org.apache.flink.streaming.api.watermark.Watermark;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;

/**
 * Runs the {@link PortfolioFunction}, and shows how each portfolio stands, as metrics and in a
 * bulletin.
 */
@SuppressWarnings("NullAway.Init") // Flink calls open first.
final class Portfolios extends KeyedProcessOperator<String, Bar, Event> {
  private static final long serialVersionUID = 1;

  /**
   * With more than a few portfolios, looking at them takes at most one part in so many of the time.
   */
  private static final int SHARE_OF_TIME = 50;

  private static final int FEW = 100;

  /** So long may a look wait for a checkpoint without many allocations, which it would hold up. */
  private static final long PATIENCE_MILLIS = 3000;

  private final Catalog catalog;
  private final Bulletins bulletins;
  private final int mostMeasured;

  private transient ValueState<PortfolioState> state;
  private transient Map<String, Pulse> pulses;
  private transient Set<String> changed;
  private transient Set<String> unsaved;
  private transient Set<String> measured;
  private transient long nextLook;
  private transient boolean busy;
  private transient long marketTime;

  Portfolios(Catalog catalog, Bulletins bulletins, int mostMeasured) {
    super(new PortfolioFunction(catalog, false));
    this.catalog = catalog;
    this.bulletins = bulletins;
    this.mostMeasured = mostMeasured;
  }

  @Override
  public void open() throws Exception {
    super.open();
    state = getRuntimeContext().getState(PortfolioFunction.descriptor());
    pulses = new ConcurrentHashMap<>();
    changed = new HashSet<>();
    unsaved = new HashSet<>();
    measured = new HashSet<>();
    marketTime = Long.MIN_VALUE;
    try (Stream<String> stored =
        this.<String>getKeyedStateBackend()
            .getKeys(PortfolioFunction.descriptor().getName(), VoidNamespace.INSTANCE)) {
      stored.forEach(this::heard);
    }
    TaskInfo task = getRuntimeContext().getTaskInfo();
    // A portfolio whose feed has been dead from the start has no state.
    catalog.started().stream()
        .map(LivePortfolio::name)
        .filter(
            name ->
                KeyGroupRangeAssignment.assignKeyToParallelOperator(
                        name,
                        task.getMaxNumberOfParallelSubtasks(),
                        task.getNumberOfParallelSubtasks())
                    == task.getIndexOfThisSubtask())
        .forEach(this::heard);
    MetricGroup metrics = getMetricGroup().addGroup("streamfolio");
    metrics.gauge(
        "silentPortfolios", () -> pulses.values().stream().filter(pulse -> pulse.silent).count());
    metrics.gauge(
        "overduePortfolios", () -> pulses.values().stream().filter(pulse -> pulse.overdue).count());
    metrics.gauge(
        "frozenHoldings",
        () ->
            pulses.values().stream()
                .map(pulse -> pulse.vitals)
                .filter(Objects::nonNull)
                .mapToLong(vitals -> vitals.frozen().size())
                .sum());
  }

  private void heard(String name) {
    pulses.computeIfAbsent(name, unused -> new Pulse()).heard = System.currentTimeMillis();
    changed.add(name);
  }

  @Override
  public void processElement(StreamRecord<Bar> record) throws Exception {
    super.processElement(record);
    Bar bar = record.getValue();
    Directive.Kind kind = bar.directives().isEmpty() ? null : bar.directives().get(0).kind();
    if (kind == Directive.Kind.STOP || kind == Directive.Kind.RETIRE) {
      pulses.remove(bar.portfolio());
    } else if (kind == null || kind == Directive.Kind.DEFINE || kind == Directive.Kind.RETRAIN) {
      heard(bar.portfolio());
    }
    changed.add(bar.portfolio());
    unsaved.add(bar.portfolio());
  }

  /** The function changes its state in place, which a {@link Changelog} would not know of. */
  @Override
  public void prepareSnapshotPreBarrier(long checkpoint) throws IOException {
    for (String name : unsaved) {
      setCurrentKey(name);
      PortfolioState portfolio = state.value();
      if (portfolio != null) {
        state.update(portfolio);
      }
    }
    busy = unsaved.size() >= FEW;
    unsaved.clear();
  }

  @Override
  public void processWatermark(Watermark mark) throws Exception {
    super.processWatermark(mark);
    marketTime = mark.getTimestamp();
  }

  @Override
  public void notifyCheckpointComplete(long checkpoint) throws Exception {
    super.notifyCheckpointComplete(checkpoint);
    long start = System.currentTimeMillis();
    if (start < nextLook + (busy ? PATIENCE_MILLIS : 0)) {
      return;
    }
    boolean news = !changed.isEmpty();
    for (String name : changed) {
      look(name);
    }
    changed.clear();
    for (Pulse pulse : pulses.values()) {
      news |= pulse.judge(start, marketTime);
    }
    if (news) {
      ObjectNode all = Bulletins.JSON.createObjectNode();
      ObjectNode byName = all.putObject("portfolios");
      pulses.forEach((name, pulse) -> byName.set(name, pulse.describe()));
      bulletins.post(
          "portfolios-" + getRuntimeContext().getTaskInfo().getIndexOfThisSubtask(), all);
    }
    long took = System.currentTimeMillis() - start;
    nextLook = pulses.size() < FEW ? 0 : start + SHARE_OF_TIME * took;
  }

  private void look(String name) throws IOException {
    setCurrentKey(name);
    PortfolioState portfolio = state.value();
    String source =
        portfolio == null || portfolio.source().isEmpty()
            ? catalog.source(name)
            : portfolio.source();
    Definition definition =
        source == null || (portfolio != null && portfolio.isStopped())
            ? null
            : catalog.find(name, source);
    Pulse pulse = pulses.get(name);
    if (definition == null || pulse == null) {
      pulses.remove(name);
      return;
    }
    pulse.take(
        portfolio == null ? null : portfolio.vitals(definition.market().grid()),
        definition.market().grid());
    if (measured.size()
            < mostMeasured / getRuntimeContext().getTaskInfo().getNumberOfParallelSubtasks()
        && measured.add(name)) {
      measure(name);
    }
  }

  private void measure(String name) {
    MetricGroup metrics = getMetricGroup().addGroup("streamfolio").addGroup("portfolio", name);
    Map<String, ToDoubleFunction<Pulse>> gauges =
        Map.of(
            "wealth", pulse -> pulse.figure(Vitals::wealth),
            "rows", pulse -> pulse.figure(vitals -> (double) vitals.rows()),
            "frozenHoldings", pulse -> pulse.figure(vitals -> vitals.frozen().size()),
            "ok", pulse -> pulse.figure(vitals -> vitals.status().equals("ok") ? 1 : 0),
            "silent", pulse -> pulse.silent ? 1 : 0,
            "overdue", pulse -> pulse.overdue ? 1 : 0);
    gauges.forEach(
        (key, value) ->
            metrics.gauge(
                key,
                () ->
                    Optional.ofNullable(pulses.get(name))
                        .map(value::applyAsDouble)
                        .orElse(Double.NaN)));
  }
}
