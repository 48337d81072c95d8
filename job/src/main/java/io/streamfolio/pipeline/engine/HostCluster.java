package io.streamfolio.pipeline.engine;

import java.util.List;
import java.util.Optional;
import org.apache.flink.client.deployment.application.executors.EmbeddedExecutor;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.CoreOptions;
import org.apache.flink.configuration.DeploymentOptions;
import org.apache.flink.configuration.PipelineOptions;
import org.apache.flink.core.execution.JobClient;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;

/** The cluster of {@code flink run} or of application mode, by way of the context environment. */
final class HostCluster extends Cluster {
  HostCluster() {
    super((Configuration) StreamExecutionEnvironment.getExecutionEnvironment().getConfiguration());
  }

  @Override
  public int defaultParallelism() {
    return Math.max(1, configuration().get(CoreOptions.DEFAULT_PARALLELISM));
  }

  @Override
  public boolean isApplication() {
    return EmbeddedExecutor.NAME.equals(configuration().get(DeploymentOptions.TARGET));
  }

  @Override
  public Optional<JobClient> job(String name) {
    return Optional.empty();
  }

  @Override
  public Optional<String> shortage(int parallelism) {
    return Optional.empty();
  }

  @Override
  List<String> jars() {
    return configuration().getOptional(PipelineOptions.JARS).orElse(List.of());
  }

  @Override
  StreamExecutionEnvironment create(Configuration job) {
    return StreamExecutionEnvironment.getExecutionEnvironment(job);
  }
}
