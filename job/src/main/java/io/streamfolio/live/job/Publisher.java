package io.streamfolio.live.job;

import io.streamfolio.accounting.Event;
import io.streamfolio.accounting.Figure;
import io.streamfolio.accounting.Metrics;
import io.streamfolio.accounting.Status;
import io.streamfolio.avro.Allocation;
import io.streamfolio.avro.Rejection;
import io.streamfolio.live.config.LivePortfolio;
import io.streamfolio.live.wire.NamedNumbers;
import io.streamfolio.operators.Report;
import io.streamfolio.operators.Statement;
import io.streamfolio.trading.Dealer;
import java.io.IOException;
import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleFunction;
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
  private static final List<Metrics.Extra> EXTRAS = List.of(Metrics.Extra.values());
  private static final List<String> COLUMNS = FIGURES.stream().map(Figure::column).toList();

  private final String job;

  private transient ValueState<Long> published;
  private transient LongCounter count;

  Publisher(String job) {
    this.job = job;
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
    Statement statement = report.statement();
    Metrics metrics = decision.metrics();
    Map<String, Double> diagnostics = new TreeMap<>(decision.diagnostics());
    report.suspects().forEach((symbol, factor) -> diagnostics.put("suspect:" + symbol, factor));
    Map<String, Double> breaches = new TreeMap<>();
    diagnostics.forEach(
        (name, excess) -> {
          if (name.startsWith(Dealer.BREACH)) {
            breaches.put(name.substring(Dealer.BREACH.length()), excess);
          }
        });
    boolean sound = metrics.status() == Status.OK;
    ByName named = new ByName(report.symbols(), statement.shown());
    return new Allocation(
        decision.portfolio(),
        Instant.ofEpochMilli(decision.time()),
        statement.barMillis(),
        sequence,
        statement.strategy(),
        !sound
            ? metrics.status().toString()
            : statement.halted() ? "halted" : report.suspects().isEmpty() ? "ok" : "suspect",
        sound ? named.sums(decision.weights()) : Map.of(),
        sound ? named.sums(decision.trades()) : Map.of(),
        performance(metrics),
        diagnostics,
        named.sums(statement.orders()),
        named.sums(statement.holdings()),
        named.map(statement.prices(), (first, second) -> first, price -> price),
        named.map(statement.ages(), Math::min, age -> (long) age),
        statement.frozen(),
        statement.doubted(),
        breaches,
        statement.expires() == Statement.NEVER ? null : Instant.ofEpochMilli(statement.expires()),
        job,
        LivePortfolio.digest(statement.source()));
  }

  private static Map<String, Double> performance(Metrics metrics) {
    NamedNumbers<Double> performance =
        new NamedNumbers<>(FIGURES.size() + EXTRAS.size(), figure -> figure);
    for (int i = 0; i < FIGURES.size(); i++) {
      performance.add(COLUMNS.get(i), metrics.get(FIGURES.get(i)));
    }
    if (metrics.hasExtras()) {
      EXTRAS.forEach(extra -> performance.add(extra.column(), metrics.get(extra)));
    }

    return performance;
  }

  /** Two instruments have one name if a portfolio lists both sides of a rename. */
  private static final class ByName {
    private final List<String> symbols;
    private final boolean[] shown;
    private final boolean distinct;

    ByName(List<String> symbols, boolean[] shown) {
      this.symbols = symbols;
      this.shown = shown;
      distinct = new HashSet<>(symbols).size() == symbols.size();
    }

    Map<String, Double> sums(double[] values) {
      return map(values, Double::sum, value -> value);
    }

    <V extends Number> Map<String, V> map(
        double[] values, DoubleBinaryOperator join, DoubleFunction<V> box) {
      NamedNumbers<V> map = new NamedNumbers<>(values.length, box);
      for (int j = 0; j < values.length; j++) {
        if (shown[j] && distinct) {
          map.add(symbols.get(j), values[j]);
        } else if (shown[j]) {
          map.join(symbols.get(j), values[j], join);
        }
      }
      return map;
    }
  }
}
