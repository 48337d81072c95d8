package io.streamfolio.operators.steps;

import io.streamfolio.avro.Tick;
import io.streamfolio.operators.Bar;
import io.streamfolio.operators.Codecs;
import io.streamfolio.operators.Feed;
import io.streamfolio.operators.state.PartialBar;
import java.util.Collection;
import java.util.List;
import org.apache.flink.api.common.ExecutionConfig;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.datastream.SingleOutputStreamOperator;
import org.apache.flink.streaming.api.functions.windowing.WindowFunction;
import org.apache.flink.streaming.api.windowing.assigners.WindowAssigner;
import org.apache.flink.streaming.api.windowing.triggers.EventTimeTrigger;
import org.apache.flink.streaming.api.windowing.triggers.Trigger;
import org.apache.flink.streaming.api.windowing.windows.TimeWindow;
import org.apache.flink.util.Collector;

/**
 * Ticks → key by portfolio → event-time window → bars. A bar is one of its portfolio's {@code
 * BarGrid}, and takes each instrument's last price. An interval without any tick or action gives no
 * bar.
 */
public final class BarWindows {
  public static final TypeInformation<Tick> TICKS = Codecs.TICK.typeInformation();

  private BarWindows() {}

  /**
   * Gives each portfolio its bars in order of time, the same for any order of arrival.
   *
   * @param ticks with watermarks in epoch milliseconds, and none in a bar that one has closed
   */
  public static SingleOutputStreamOperator<Bar> align(DataStream<Tick> ticks, List<Feed> feeds) {
    return close(route(ticks, feeds));
  }

  private static DataStream<PartialBar> route(DataStream<Tick> ticks, List<Feed> feeds) {
    return ticks
        .transform("route ticks", PartialBar.TYPE, new TickRouter(feeds))
        .uid("route-ticks")
        .setParallelism(ticks.getParallelism());
  }

  /** The second half of {@link #align}, for parts of bars that have been routed. */
  public static SingleOutputStreamOperator<Bar> close(DataStream<PartialBar> parts) {
    return parts
        .keyBy(bar -> bar.portfolio, Types.STRING)
        .window(new OwnInterval())
        .reduce(PartialBar::merge, new Close(), Bar.TYPE)
        .name("bars")
        .uid("bars");
  }

  /** Tumbling windows, whose length is each portfolio's own. */
  private static final class OwnInterval extends WindowAssigner<Object, TimeWindow> {
    private static final long serialVersionUID = 1;

    @Override
    public Collection<TimeWindow> assignWindows(
        Object element, long timestamp, WindowAssignerContext context) {
      PartialBar bar = (PartialBar) element;
      return List.of(new TimeWindow(bar.start, bar.end));
    }

    @Override
    public Trigger<Object, TimeWindow> getDefaultTrigger() {
      return EventTimeTrigger.create();
    }

    @Override
    public TypeSerializer<TimeWindow> getWindowSerializer(ExecutionConfig config) {
      return new TimeWindow.Serializer();
    }

    @Override
    public boolean isEventTime() {
      return true;
    }
  }

  private static final class Close implements WindowFunction<PartialBar, Bar, String, TimeWindow> {
    private static final long serialVersionUID = 1;

    @Override
    public void apply(
        String portfolio, TimeWindow window, Iterable<PartialBar> merged, Collector<Bar> out) {
      out.collect(merged.iterator().next().close());
    }
  }
}
