package io.streamfolio.live.job;

import io.streamfolio.BadInputException;
import io.streamfolio.avro.Rejection;
import io.streamfolio.live.config.Catalog;
import io.streamfolio.live.config.LivePortfolio;
import io.streamfolio.market.Action;
import io.streamfolio.market.BarDetail;
import io.streamfolio.market.LastTicks;
import io.streamfolio.operators.Alerts;
import io.streamfolio.operators.Bar;
import io.streamfolio.operators.Directive;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.DoubleStream;
import org.apache.flink.api.common.TaskInfo;
import org.apache.flink.api.common.functions.OpenContext;
import org.apache.flink.api.common.state.ValueState;
import org.apache.flink.api.common.state.ValueStateDescriptor;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.core.fs.Path;
import org.apache.flink.runtime.execution.SuppressRestartsException;
import org.apache.flink.runtime.state.KeyGroupRangeAssignment;
import org.apache.flink.streaming.api.functions.KeyedProcessFunction;
import org.apache.flink.streaming.api.operators.KeyedProcessOperator;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.util.Collector;
import org.jspecify.annotations.Nullable;

/**
 * Lays a portfolio's bars out by its present definition, and puts its history before the first.
 * Live bars that the history covers are left out, but for its last one: the files may end in the
 * middle of that, so live prices complete it.
 */
final class WarmStart extends KeyedProcessFunction<String, Bar, Bar> {
  private static final long serialVersionUID = 1;

  private final Histories histories;
  private final Catalog catalog;

  /** Where the history of an applied portfolio is staged. */
  private final Path folder;

  private transient ValueState<Layout> layout;
  private transient Map<String, StagedHistory> applied;

  /** The start of the last bar that the portfolio was given. */
  private transient ValueState<Long> last;

  private transient Alerts alerts;

  private WarmStart(Histories histories, Catalog catalog, Path folder) {
    this.histories = histories;
    this.catalog = catalog;
    this.folder = folder;
  }

  static OneInputStreamOperator<Bar, Bar> operator(
      Histories histories, Catalog catalog, Path folder) {
    return new Checked(new WarmStart(histories, catalog, folder));
  }

  /** Refuses the start if a portfolio without a bar so far has a history that cannot be read. */
  private static final class Checked extends KeyedProcessOperator<String, Bar, Bar> {
    private static final long serialVersionUID = 1;
    private final WarmStart function;

    Checked(WarmStart function) {
      super(function);
      this.function = function;
    }

    @Override
    public void open() throws Exception {
      super.open();
      TaskInfo task = getRuntimeContext().getTaskInfo();
      for (Map.Entry<String, String> history : function.histories.unreadable().entrySet()) {
        int owner =
            KeyGroupRangeAssignment.assignKeyToParallelOperator(
                history.getKey(),
                task.getMaxNumberOfParallelSubtasks(),
                task.getNumberOfParallelSubtasks());
        if (owner == task.getIndexOfThisSubtask()) {
          setCurrentKey(history.getKey());
          if (function.last.value() == null) {
            throw new SuppressRestartsException(
                new BadInputException(
                    "portfolio '%s' has yet to start, and needs its history: %s"
                        .formatted(history.getKey(), history.getValue())));
          }
        }
      }
    }
  }

  @Override
  public void open(OpenContext context) {
    last = getRuntimeContext().getState(new ValueStateDescriptor<>("last-bar", Types.LONG));
    alerts = new Alerts(getRuntimeContext());
    layout =
        getRuntimeContext()
            .getState(new ValueStateDescriptor<>("layout", new Layout.Format().typeInformation()));
    applied = new HashMap<>();
  }

  @Override
  public void processElement(Bar bar, Context context, Collector<Bar> out) throws IOException {
    for (Directive directive : bar.directives()) {
      follow(bar.portfolio(), directive);
      out.collect(Bar.of(bar.portfolio(), directive));
    }
    // Bars of one millisecond can share their window with a directive.
    if (bar.values().length == 0 && bar.detail().actions().isEmpty()) {
      return;
    }
    Layout own = layout.value();
    String source = own != null ? own.source : catalog.source(bar.portfolio());
    LivePortfolio portfolio =
        source == null ? null : catalog.portfolio(bar.portfolio(), source).orElse(null);
    if (portfolio == null) {
      return;
    }
    if (own == null) {
      own = new Layout(portfolio.source(), portfolio.rules().columnNames());
      layout.update(own);
    }
    accept(
        own.arrange(
            new Bar(bar.portfolio(), bar.time(), bar.values(), bar.detail(), false),
            portfolio.rules()),
        history(portfolio, context),
        context,
        out);
  }

  private void follow(String name, Directive directive) throws IOException {
    switch (directive.kind()) {
      case DEFINE, RETRAIN -> layout.update(new Layout(directive.text(), directive.names()));
      case STOP -> layout.update(Layout.STOPPED);
      case RETIRE -> layout.clear();
      default -> {}
    }
    if (directive.kind() == Directive.Kind.RETRAIN || directive.kind() == Directive.Kind.RETIRE) {
      last.clear();
      applied.remove(name);
    }
  }

  /** One that cannot be read by now leaves the portfolio to train on live bars. */
  private @Nullable StagedHistory history(LivePortfolio portfolio, Context context)
      throws IOException {
    String name = portfolio.name();
    if (portfolio.history() == null) {
      return null;
    }
    if (portfolio.source().equals(catalog.source(name)) && histories.staged().containsKey(name)) {
      return histories.staged().get(name);
    }
    if (last.value() == null && !applied.containsKey(name)) {
      Histories read =
          StagedHistory.stage(
              List.of(portfolio),
              new Path(folder, "applied-" + UUID.randomUUID()),
              true,
              note -> {});
      applied.putAll(read.staged());
      read.unreadable()
          .forEach(
              (same, why) ->
                  reportGap(
                      name,
                      "portfolio '%s' trains without its history: %s".formatted(name, why),
                      context));
    }
    return applied.get(name);
  }

  private void accept(Bar bar, @Nullable StagedHistory history, Context context, Collector<Bar> out)
      throws IOException {
    Long previous = last.value();
    if (history != null && previous == null) {
      if (bar.time() < history.last()) {
        // The history has these prices, but not the events that came with them.
        if (!bar.detail().actions().isEmpty()) {
          double[] none = new double[bar.values().length];
          Arrays.fill(none, Double.NaN);
          out.collect(
              new Bar(
                  bar.portfolio(),
                  bar.time(),
                  none,
                  BarDetail.NONE.with(bar.detail().actions()),
                  true));
        }
        return;
      }
      history.forEach(old -> out.collect(past(old, bar)));
      previous = history.last();
    }
    if (history != null && previous != null && previous == history.last()) {
      reportGap(history, bar, previous, context);
    }
    if (previous == null || bar.time() > previous) {
      out.collect(bar);
    }
    last.update(previous == null ? bar.time() : Math.max(previous, bar.time()));
  }

  private static Bar past(Bar old, Bar live) {
    if (old.time() != live.time()) {
      return new Bar(live.portfolio(), old.time(), old.values(), old.detail(), true);
    }
    LastTicks ticks = new LastTicks(old.values().length);
    for (int j = 0; j < ticks.columns(); j++) {
      Bar source = Double.isNaN(live.values()[j]) ? old : live;
      source.detail().copy(j, source.time(), source.values()[j], ticks);
      // The two may have trades in common, so their volumes are not added.
      double volume =
          DoubleStream.of(old.detail().volume(j), live.detail().volume(j))
              .filter(Double::isFinite)
              .max()
              .orElse(Double.NaN);
      if (!Double.isNaN(volume)) {
        ticks.trade(j, source.detail().close(j), volume);
      }
    }
    List<Action> actions = new ArrayList<>(old.detail().actions());
    actions.addAll(live.detail().actions());
    return new Bar(live.portfolio(), old.time(), ticks.values(), ticks.detail(actions), true);
  }

  private void reportGap(StagedHistory history, Bar bar, long previous, Context context) {
    if (!history.allowGap() && bar.time() - previous > history.longestStep()) {
      String detail =
          "portfolio '%s' has no prices from the end of its history, %s, to its first live bar, %s; the history has no pause as long, and one return now spans it"
              .formatted(
                  bar.portfolio(),
                  Instant.ofEpochMilli(history.end()),
                  Instant.ofEpochMilli(bar.time()));
      reportGap(bar.portfolio(), detail, context);
    }
  }

  private void reportGap(String portfolio, String detail, Context context) {
    alerts.raise(detail);
    context.output(
        LiveJob.REJECTIONS, new Rejection("history-gap", detail, portfolio, null, null, null));
  }
}
