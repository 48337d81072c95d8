package io.streamfolio.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.reflect.Field;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.flink.changelog.fs.FsStateChangelogOptions;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.ConfigOption;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.CoreOptions;
import org.apache.flink.configuration.HeartbeatManagerOptions;
import org.apache.flink.configuration.HighAvailabilityOptions;
import org.apache.flink.configuration.JobManagerOptions;
import org.apache.flink.configuration.MetricOptions;
import org.apache.flink.configuration.PipelineOptions;
import org.apache.flink.configuration.RestOptions;
import org.apache.flink.configuration.RestartStrategyOptions;
import org.apache.flink.configuration.StateBackendOptions;
import org.apache.flink.configuration.StateChangelogOptions;
import org.apache.flink.configuration.TaskManagerOptions;
import org.apache.flink.configuration.WebOptions;

/** Flink ignores a key that it does not know, so a misspelt one has to be caught here. */
final class FlinkSettings {
  private static final String REPORTER = "metrics.reporter.prom.";

  private static final List<Class<?>> DECLARATIONS =
      List.of(
          CheckpointingOptions.class,
          CoreOptions.class,
          HeartbeatManagerOptions.class,
          HighAvailabilityOptions.class,
          JobManagerOptions.class,
          PipelineOptions.class,
          RestOptions.class,
          RestartStrategyOptions.class,
          StateBackendOptions.class,
          StateChangelogOptions.class,
          FsStateChangelogOptions.class,
          TaskManagerOptions.class,
          WebOptions.class);

  private FlinkSettings() {}

  /** Every key is one of Flink's current ones, and Flink can parse its value. */
  static void assertUnderstood(Configuration configuration) throws IllegalAccessException {
    Map<String, ConfigOption<?>> known = new HashMap<>();
    for (Class<?> declarations : DECLARATIONS) {
      for (Field field : declarations.getFields()) {
        if (field.get(null) instanceof ConfigOption<?> option) {
          known.put(option.key(), option);
        }
      }
    }
    List<String> reporter =
        List.of(
            REPORTER + MetricOptions.REPORTER_FACTORY_CLASS.key(),
            REPORTER + "port",
            REPORTER + "filterLabelValueCharacters");
    for (String key : configuration.keySet()) {
      if (!reporter.contains(key)) {
        assertThat(known.get(key)).as(key).isNotNull();
        assertThat(configuration.getOptional(known.get(key))).as(key).isPresent();
      }
    }
  }
}
