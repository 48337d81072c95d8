package io.streamfolio.operators.steps;

import io.streamfolio.avro.Tick;
import io.streamfolio.operators.Feed;
import io.streamfolio.operators.state.PartialBar;
import java.util.ArrayList;
import java.util.List;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.api.watermark.Watermark;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;

/** Runs a {@link Routing} whose portfolios never change. */
@SuppressWarnings("NullAway.Init") // Flink calls open first.
final class TickRouter extends AbstractStreamOperator<PartialBar>
    implements OneInputStreamOperator<Tick, PartialBar> {
  private static final long serialVersionUID = 1;

  private final ArrayList<Feed> feeds;

  private transient Routing routing;

  TickRouter(List<Feed> feeds) {
    this.feeds = new ArrayList<>(feeds);
  }

  @Override
  public void open() throws Exception {
    super.open();
    routing = new Routing(feeds, bar -> output.collect(new StreamRecord<>(bar, bar.start)));
  }

  @Override
  public void processElement(StreamRecord<Tick> record) {
    routing.accept(record.getValue());
  }

  @Override
  public void processWatermark(Watermark mark) throws Exception {
    routing.sendUpTo(mark.getTimestamp());
    super.processWatermark(mark);
  }

  @Override
  public void prepareSnapshotPreBarrier(long checkpoint) {
    routing.sendUpTo(Long.MAX_VALUE);
  }

  @Override
  public void finish() {
    routing.sendUpTo(Long.MAX_VALUE);
  }
}
