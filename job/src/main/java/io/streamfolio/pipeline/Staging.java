package io.streamfolio.pipeline;


import io.streamfolio.avro.Tick;
import io.streamfolio.input.MarketData;
import io.streamfolio.operators.Bar;
import io.streamfolio.operators.steps.BarWindows;
import io.streamfolio.operators.Feed;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.List;
import org.apache.avro.file.DataFileStream;
import org.apache.avro.file.DataFileWriter;
import org.apache.avro.specific.SpecificDatumReader;
import org.apache.avro.specific.SpecificDatumWriter;
import org.apache.flink.api.common.eventtime.WatermarkStrategy;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.connector.file.src.FileSource;
import org.apache.flink.connector.file.src.reader.SimpleStreamFormat;
import org.apache.flink.connector.file.src.reader.StreamFormat;
import org.apache.flink.core.fs.FSDataInputStream;
import org.apache.flink.core.fs.Path;
import org.jspecify.annotations.Nullable;

/**
 * Hands a market that the client has read and checked to the job, as a file in the workspace. Ticks
 * go through the same window as live ones; a table that is aligned already enters as bars.
 */
public final class Staging {
  private static final String FEED = "market";

  private Staging() {}

  public static BarSource stage(MarketData market, Workspace workspace) {
    Duration bar = market.bar();
    try {
      return bar == null
          ? stageBars(market, workspace.path("bars"))
          : stageTicks(market, bar, workspace.path("ticks.avro"));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static BarSource stageBars(MarketData market, Path file) throws IOException {
    Bar.Format format = new Bar.Format();
    try (DataOutputStream out = RecordFiles.create(file)) {
      market.forEachBar(
          (time, values) -> RecordFiles.append(format, new Bar(FEED, time, values), out));
    }
    return env ->
        env.fromSource(RecordFiles.source(format, file), WatermarkStrategy.noWatermarks(), "bars")
            .uid("bar-file")
            .setParallelism(1);
  }

  private static BarSource stageTicks(MarketData market, Duration bar, Path file) throws IOException {
    try (DataFileWriter<Tick> out = new DataFileWriter<>(new SpecificDatumWriter<>(Tick.class))) {
      out.create(Tick.getClassSchema(), RecordFiles.create(file));
      market.forEachTick(
          tick -> {
            try {
              out.append(tick);
            } catch (IOException e) {
              throw new UncheckedIOException(e);
            }
          });
    }
    List<Feed> feeds = List.of(new Feed(FEED, market.instruments(), bar.toMillis()));
    // The file is in order of time, so no tick is late, whenever the watermarks are sent.
    WatermarkStrategy<Tick> times =
        WatermarkStrategy.<Tick>forMonotonousTimestamps()
            .withTimestampAssigner((tick, unused) -> tick.getTime().toEpochMilli());
    return env ->
        BarWindows.align(
                env.fromSource(
                        FileSource.forRecordStreamFormat(new TickFile(), file).build(),
                        times,
                        "ticks")
                    .uid("tick-file")
                    .setParallelism(1),
                feeds)
            .setParallelism(1);
  }

  private static final class TickFile extends SimpleStreamFormat<Tick> {
    private static final long serialVersionUID = 1;

    @Override
    public StreamFormat.Reader<Tick> createReader(Configuration config, FSDataInputStream stream)
        throws IOException {
      DataFileStream<Tick> ticks =
          new DataFileStream<>(stream, new SpecificDatumReader<>(Tick.class));
      return new StreamFormat.Reader<>() {
        @Override
        public @Nullable Tick read() {
          return ticks.hasNext() ? ticks.next() : null;
        }

        @Override
        public void close() throws IOException {
          ticks.close();
        }
      };
    }

    @Override
    public TypeInformation<Tick> getProducedType() {
      return BarWindows.TICKS;
    }
  }
}
