package io.streamfolio.pipeline;

import io.streamfolio.input.MarketData;
import io.streamfolio.operators.Bar;
import io.streamfolio.operators.Codec;
import java.io.DataOutputStream;
import java.io.IOException;
import org.apache.flink.api.common.eventtime.WatermarkStrategy;
import org.apache.flink.core.fs.Path;

/** Hands the bars of a market that the client has read and checked to the job, as a file. */
public final class Staging {
  private Staging() {}

  public static BarSource stage(MarketData market, Workspace workspace) throws IOException {
    Path file = workspace.path("bars");
    Codec<Bar> format = Bar.CODEC;
    try (DataOutputStream out = RecordFiles.create(file)) {
      market.forEachMarketBar(bar -> RecordFiles.append(format, bar, out));
    }
    return env ->
        env.fromSource(RecordFiles.source(format, file), WatermarkStrategy.noWatermarks(), "bars")
            .uid("bar-file")
            .setParallelism(1);
  }
}
