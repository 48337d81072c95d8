package io.streamfolio.pipeline.engine;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import org.apache.flink.configuration.Configuration;
import org.junit.jupiter.api.Test;

class ProfilesTest {
  private static Map<String, String> jobOn(Map<String, String> cluster) {
    Configuration merged = Configuration.fromMap(cluster);
    merged.addAll(Profiles.forJobOn(merged));
    return merged.toMap();
  }

  @Test
  void aJobBringsCheckpointsAndALimitOnRestartsToABareCluster() {
    assertThat(jobOn(Map.of()))
        .containsEntry("execution.checkpointing.interval", "1 min")
        .containsEntry("restart-strategy.exponential-delay.attempts-before-reset-backoff", "10");
  }

  @Test
  void aClusterKeepsItsIntervalAndRestartsButNotWhatStateDependsOn() {
    Map<String, String> cluster =
        Map.of(
            "execution.checkpointing.interval", "7s",
            "restart-strategy.type", "none",
            "state.backend.type", "rocksdb",
            "pipeline.max-parallelism", "128");
    assertThat(jobOn(cluster))
        .containsEntry("execution.checkpointing.interval", "7 s")
        .containsEntry("restart-strategy.type", "none")
        .containsEntry("state.backend.type", "hashmap")
        .containsEntry("pipeline.max-parallelism", "720");
  }
}
