package io.streamfolio.operators.state;

import io.streamfolio.market.Action;
import io.streamfolio.market.LastTicks;
import io.streamfolio.operators.Bar;
import io.streamfolio.operators.StateCodec;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;
import org.apache.flink.api.common.typeinfo.TypeInformation;

/** Some of one bar's ticks and actions. Parts merge to the same bar in any order. */
public final class PartialBar {

  public static final TypeInformation<PartialBar> TYPE = new Format().typeInformation();

  public final String portfolio;
  public final long start;
  public final long end;
  public final LastTicks ticks;
  private List<Action> actions;

  public PartialBar(String portfolio, long start, long end, LastTicks ticks, List<Action> actions) {
    this.portfolio = portfolio;
    this.start = start;
    this.end = end;
    this.ticks = ticks;
    this.actions = actions;
  }

  public PartialBar merge(PartialBar other) {
    for (int column = 0; column < ticks.columns(); column++) {
      other.ticks.copy(column, ticks, column);
    }
    if (!other.actions.isEmpty()) {
      actions =
          Stream.concat(actions.stream(), other.actions.stream()).sorted().distinct().toList();
    }
    return this;
  }

  public Bar close() {
    return new Bar(portfolio, start, ticks.values(), ticks.detail(actions), false);
  }

  /** How a partial bar is written. Version 1 has no actions. */
  public static final class Format implements StateCodec<PartialBar> {

    private static final long serialVersionUID = 1;

    @Override
    public String id() {
      return "partial-bar";
    }

    @Override
    public Class<PartialBar> type() {
      return PartialBar.class;
    }

    @Override
    public int version() {
      return 2;
    }

    @Override
    public void write(PartialBar bar, DataOutput out) throws IOException {
      out.writeUTF(bar.portfolio);
      out.writeLong(bar.start);
      out.writeLong(bar.end);
      bar.ticks.write(out);
      Action.write(bar.actions, out);
    }

    @Override
    public PartialBar read(DataInput in, int version) throws IOException {
      return new PartialBar(
          in.readUTF(),
          in.readLong(),
          in.readLong(),
          LastTicks.read(in),
          version < 2 ? List.of() : Action.readAll(in));
    }
  }
}
