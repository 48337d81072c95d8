package io.streamfolio.pipeline.engine;

import org.apache.flink.configuration.Configuration;
import org.apache.flink.core.execution.JobClient;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;

/** Where jobs run. */
public interface Engine extends AutoCloseable {
  /** An empty environment with this engine's configuration, overlaid with the job's own. */
  StreamExecutionEnvironment environment(Configuration overrides);

  /** Starts the job that was built in one of this engine's environments. */
  JobClient submit(StreamExecutionEnvironment env, String name);

  /** Whether tasks run in other processes, which may not see this one's files. */
  boolean isRemote();

  /** Ends the jobs that are still running. */
  @Override
  void close();
}
