package io.streamfolio.pipeline;

import io.streamfolio.BadInputException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Collection;
import org.apache.flink.api.common.eventtime.WatermarkStrategy;
import org.apache.flink.api.connector.source.SourceReader;
import org.apache.flink.api.connector.source.SourceReaderContext;
import org.apache.flink.api.connector.source.SplitEnumerator;
import org.apache.flink.api.connector.source.SplitEnumeratorContext;
import org.apache.flink.api.connector.source.lib.NumberSequenceSource;
import org.apache.flink.core.fs.Path;
import org.apache.flink.core.fs.UnsupportedFileSystemSchemeException;
import org.apache.flink.runtime.execution.SuppressRestartsException;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.streaming.api.functions.sink.v2.DiscardingSink;
import org.slf4j.LoggerFactory;

/**
 * Ends a job at once if the JobManager or any slot cannot see the workspace. A TaskManager with a
 * disk of its own would otherwise write its share of the results there, and report success.
 */
final class SharingProbe extends NumberSequenceSource {
  private static final long serialVersionUID = 1;

  private final Path marker;

  private SharingProbe(Path marker) {
    super(0, 0);
    this.marker = marker;
  }

  static void add(StreamExecutionEnvironment env, Workspace workspace) {
    env.fromSource(
            new SharingProbe(workspace.marker()),
            WatermarkStrategy.noWatermarks(),
            "work-dir check")
        .uid("work-dir-check")
        .sinkTo(new DiscardingSink<>())
        .name("checked")
        .uid("work-dir-checked");
  }

  @Override
  public SplitEnumerator<NumberSequenceSplit, Collection<NumberSequenceSplit>> createEnumerator(
      SplitEnumeratorContext<NumberSequenceSplit> context) {
    check("the JobManager");
    return super.createEnumerator(context);
  }

  @Override
  public SourceReader<Long, NumberSequenceSplit> createReader(SourceReaderContext context) {
    check("the TaskManager on " + context.getLocalHostName());
    return super.createReader(context);
  }

  private void check(String who) {
    try {
      if (marker.getFileSystem().exists(marker)) {
        return;
      }
    } catch (UnsupportedFileSystemSchemeException e) {
      LoggerFactory.getLogger(SharingProbe.class).warn("no file system for {}", marker, e);
    } catch (IOException e) {
      throw new UncheckedIOException(e); // An outage, which a restart may outlast.
    }
    throw new SuppressRestartsException(
        new BadInputException(Workspace.notShared(who, marker.getParent())));
  }
}
