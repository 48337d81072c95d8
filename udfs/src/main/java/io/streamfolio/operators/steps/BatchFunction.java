package io.streamfolio.operators.steps;

import io.streamfolio.accounting.Row;
import io.streamfolio.accounting.Universe;
import io.streamfolio.market.MarketRules;
import io.streamfolio.operators.Bar;
import io.streamfolio.operators.state.SweepState;
import io.streamfolio.sweep.plan.Sweep;
import io.streamfolio.sweep.run.Stateful;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.flink.api.common.functions.OpenContext;
import org.apache.flink.api.common.state.ValueState;
import org.apache.flink.streaming.api.functions.KeyedProcessFunction;
import org.apache.flink.util.Collector;

/** Turns a sweep's bars into rows, and sends them to every shard in batches. It takes one key. */
public final class BatchFunction extends KeyedProcessFunction<String, Bar, Batch> {
  private static final long serialVersionUID = 1;
  private static final int BATCH_ROWS = 128;

  private final Sweep sweep;
  private final MarketRules rules;
  private final ArrayList<String> shards;
  private transient ValueState<SweepState> state;

  /** Makes the function, for the shards with these keys. */
  public BatchFunction(Sweep sweep, MarketRules rules, List<String> shards) {
    this.rules = rules;
    this.sweep = sweep;
    this.shards = new ArrayList<>(shards);
  }

  @Override
  public void open(OpenContext context) {
    state = SweepState.state(getRuntimeContext(), "rows");
  }

  @Override
  public void processElement(Bar bar, Context context, Collector<Batch> out) throws IOException {
    Rows rows = SweepState.get(state, Rows.class, Rows::new);
    for (Row row : rows.universe.accept(bar.time(), bar.values(), bar.detail(), notice -> {})) {
      rows.waiting.add(row);
      if (rows.waiting.size() == BATCH_ROWS || row.number() == sweep.rows()) {
        List<Row> batch = List.copyOf(rows.waiting);
        shards.forEach(shard -> out.collect(new Batch(shard, batch)));
        rows.waiting.clear();
      }
    }
    SweepState.put(state, rows);
  }

  private final class Rows implements Stateful {
    final Universe universe = new Universe(rules, sweep.terms());
    final List<Row> waiting = new ArrayList<>();

    @Override
    public void write(DataOutput out) throws IOException {
      universe.write(out);
      Row.write(waiting, out);
    }

    @Override
    public void read(DataInput in) throws IOException {
      universe.read(in);
      waiting.addAll(Row.readAll(in));
    }
  }
}
