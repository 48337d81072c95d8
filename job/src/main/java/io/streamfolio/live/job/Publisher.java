package io.streamfolio.live.job;

import static java.util.Objects.requireNonNull;

import io.streamfolio.accounting.Event;
import io.streamfolio.accounting.Figure;
import io.streamfolio.accounting.Metrics;
import io.streamfolio.accounting.Status;
import io.streamfolio.avro.Allocation;
import io.streamfolio.avro.Rejection;
import io.streamfolio.live.config.Roster;
import io.streamfolio.operators.Report;
import java.io.IOException;
import java.time.Instant;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.flink.api.common.accumulators.LongCounter;
import org.apache.flink.api.common.functions.OpenContext;
import org.apache.flink.api.common.state.ValueState;
import org.apache.flink.api.common.state.ValueStateDescriptor;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.streaming.api.functions.KeyedProcessFunction;
import org.apache.flink.util.Collector;

/** Numbers each portfolio's decisions and makes allocations of them. */
final class Publisher extends KeyedProcessFunction<String, Report, Allocation> {
  private static final long serialVersionUID = 1;

  private static final List<Figure> FIGURES = List.of(Figure.values());
  private static final List<String> COLUMNS = FIGURES.stream().map(Figure::column).toList();

  private final Roster roster;

  private transient ValueState<Long> published;
  private transient LongCounter count;

  Publisher(Roster roster) {
    this.roster = roster;
  }

  @Override
  public void open(OpenContext context) {
    published = getRuntimeContext().getState(new ValueStateDescriptor<>("published", Types.LONG));
    count = getRuntimeContext().getLongCounter(Counts.ALLOCATIONS);
  }

  @Override
  public void processElement(Report report, Context context, Collector<Allocation> out)
      throws IOException {
    Event event = report.event();
    if (event instanceof Event.Decided decision) {
      Long before = published.value();
      long sequence = before == null ? 0 : before;
      published.update(sequence + 1);
      count.add(1L);
      out.collect(allocation(decision, report, sequence));
    } else if (event instanceof Event.Finished end) {
      String status = end.metrics().status().toString();
      String detail =
          "portfolio '%s' has the status '%s' after %.0f scored bars; do not trade it"
              .formatted(end.portfolio(), status, end.metrics().get(Figure.PERIODS));
      context.output(
          LiveJob.REJECTIONS, new Rejection(status, detail, end.portfolio(), null, null, null));
    }
  }

  private Allocation allocation(Event.Decided decision, Report report, long sequence) {
    Roster.Member member = requireNonNull(roster.members().get(decision.portfolio()));
    List<String> instruments = report.symbols();
    Map<String, Double> diagnostics = new TreeMap<>(decision.diagnostics());
    report.suspects().forEach((symbol, factor) -> diagnostics.put("suspect:" + symbol, factor));
    Metrics metrics = decision.metrics();
    double[] figures = new double[FIGURES.size()];
    Arrays.setAll(figures, i -> metrics.get(FIGURES.get(i)));
    Map<String, Double> performance = byName(COLUMNS, figures);
    for (Metrics.Extra extra : Metrics.Extra.of(List.of(member.definition().terms()))) {
      if (!Double.isNaN(metrics.get(extra))) {
        performance.put(extra.column(), metrics.get(extra));
      }
    }
    return new Allocation(
        decision.portfolio(),
        Instant.ofEpochMilli(decision.time()),
        member.definition().market().grid().size().end(decision.time()) - decision.time(),
        sequence,
        member.definition().strategy(),
        metrics.status() == Status.OK && !report.suspects().isEmpty()
            ? "suspect"
            : metrics.status().toString(),
        byName(instruments, decision.weights()),
        byName(instruments, decision.trades()),
        performance,
        diagnostics);
  }

  private static Map<String, Double> byName(List<String> names, double[] values) {
    Map<String, Double> map = new LinkedHashMap<>(2 * values.length);
    for (int i = 0; i < values.length; i++) {
      if (!Double.isNaN(values[i])) {
        // Two instruments have one name if a portfolio lists both sides of a rename.
        map.merge(names.get(i), values[i], Double::sum);
      }
    }
    return map;
  }
}
