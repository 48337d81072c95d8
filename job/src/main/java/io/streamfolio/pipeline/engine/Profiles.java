package io.streamfolio.pipeline.engine;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Map;
import org.apache.flink.api.common.RuntimeExecutionMode;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.ExecutionOptions;
import org.apache.flink.configuration.PipelineOptions;
import org.apache.flink.configuration.RestartStrategyOptions;
import org.apache.flink.configuration.StateBackendOptions;
import org.snakeyaml.engine.v2.api.Load;
import org.snakeyaml.engine.v2.api.LoadSettings;

/** The profiles of {@code flink-conf}, and what a job takes from them to a cluster. */
public final class Profiles {
  private static final String RESTARTS = "restart-strategy";

  private Profiles() {}

  /** The profile {@code local} or {@code production}. */
  public static Configuration load(String profile) {
    String file = "/flink-conf/" + profile + "/config.yaml";
    try (InputStream in = requireNonNull(Profiles.class.getResourceAsStream(file), file)) {
      Configuration configuration = new Configuration();
      ((Map<?, ?>) new Load(LoadSettings.builder().build()).loadFromInputStream(in))
          .forEach((key, value) -> configuration.setString(key.toString(), value.toString()));
      return configuration;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** What any job of ours sets, on a cluster whose own configuration is given. */
  static Configuration forJobOn(Configuration cluster) {
    Configuration production = load("production");
    Configuration job = new Configuration();
    // Results are committed at checkpoints, so there have to be some.
    job.set(
        CheckpointingOptions.CHECKPOINTING_INTERVAL,
        cluster
            .getOptional(CheckpointingOptions.CHECKPOINTING_INTERVAL)
            .filter(interval -> interval.toMillis() > 0)
            .orElse(production.get(CheckpointingOptions.CHECKPOINTING_INTERVAL)));
    // Left to itself, Flink would retry a hopeless job for ever.
    if (!cluster.contains(RestartStrategyOptions.RESTART_STRATEGY)) {
      production.toMap().entrySet().stream()
          .filter(entry -> entry.getKey().startsWith(RESTARTS))
          .forEach(entry -> job.setString(entry.getKey(), entry.getValue()));
    }
    return job.set(PipelineOptions.MAX_PARALLELISM, production.get(PipelineOptions.MAX_PARALLELISM))
        .set(StateBackendOptions.STATE_BACKEND, production.get(StateBackendOptions.STATE_BACKEND))
        .set(ExecutionOptions.RUNTIME_MODE, RuntimeExecutionMode.STREAMING)
        .set(CheckpointingOptions.CHECKPOINT_STORAGE, "filesystem")
        .set(CheckpointingOptions.CREATE_CHECKPOINT_SUB_DIR, true)
        .set(CheckpointingOptions.ENABLE_CHECKPOINTS_AFTER_TASKS_FINISH, true);
  }
}
