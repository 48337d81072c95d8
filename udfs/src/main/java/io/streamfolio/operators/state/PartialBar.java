package io.streamfolio.operators.state;

import io.streamfolio.market.Action;
import io.streamfolio.market.LastTicks;
import io.streamfolio.operators.Bar;
import io.streamfolio.operators.Directive;
import io.streamfolio.operators.StateCodec;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Comparator;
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
  private List<Directive> directives = List.of();

  public PartialBar(String portfolio, long start, long end, LastTicks ticks, List<Action> actions) {
    this.portfolio = portfolio;
    this.start = start;
    this.end = end;
    this.ticks = ticks;
    this.actions = actions;
  }

  /**
   * A window of one millisecond, which closes before any bar that is open at the directive's time.
   */
  public static PartialBar of(String portfolio, Directive directive, long closed) {
    // A bar's last millisecond would close together with the bar.
    long time =
        Math.max(closed, directive.time() - (Math.floorMod(directive.time(), 10) == 9 ? 1 : 0));
    PartialBar bar = new PartialBar(portfolio, time, time + 1, new LastTicks(0), List.of());
    bar.directives = List.of(directive);
    return bar;
  }

  /** A portfolio's columns are only ever added to, so the wider part has them all. */
  public PartialBar merge(PartialBar other) {
    if (other.ticks.columns() > ticks.columns()) {
      return new PartialBar(portfolio, start, end, new LastTicks(other.ticks.columns()), List.of())
          .merge(this)
          .merge(other);
    }
    if (!other.directives.isEmpty()) {
      directives =
          Stream.concat(directives.stream(), other.directives.stream())
              .sorted(
                  Comparator.comparingLong(Directive::time).thenComparingLong(Directive::serial))
              .toList();
    }
    for (int column = 0; column < other.ticks.columns(); column++) {
      other.ticks.copy(column, ticks, column);
    }
    if (!other.actions.isEmpty()) {
      actions =
          Stream.concat(actions.stream(), other.actions.stream()).sorted().distinct().toList();
    }
    return this;
  }

  public Bar close() {
    return new Bar(portfolio, start, ticks.values(), ticks.detail(actions), false, directives);
  }

  /** How a partial bar is written. Version 1 has no actions, and 2 no directives. */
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
      return 3;
    }

    @Override
    public void write(PartialBar bar, DataOutput out) throws IOException {
      out.writeUTF(bar.portfolio);
      out.writeLong(bar.start);
      out.writeLong(bar.end);
      bar.ticks.write(out);
      Action.write(bar.actions, out);
      Directive.write(bar.directives, out);
    }

    @Override
    public PartialBar read(DataInput in, int version) throws IOException {
      PartialBar bar =
          new PartialBar(
              in.readUTF(),
              in.readLong(),
              in.readLong(),
              LastTicks.read(in),
              version < 2 ? List.of() : Action.readAll(in));
      bar.directives = version < 3 ? List.of() : Directive.readAll(in);
      return bar;
    }
  }
}
