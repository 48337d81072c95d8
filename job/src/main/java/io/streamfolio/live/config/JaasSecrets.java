package io.streamfolio.live.config;

import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.common.config.ConfigData;
import org.apache.kafka.common.config.provider.EnvVarConfigProvider;

/** Gives Kafka variables of the environment as they must stand between a JAAS line's quotes. */
public final class JaasSecrets extends EnvVarConfigProvider {
  /** For Kafka, which is given this class's name. */
  public JaasSecrets() {}

  JaasSecrets(Map<String, String> environment) {
    super(environment);
  }

  @Override
  public ConfigData get(String path, Set<String> keys) {
    Map<String, String> values = new HashMap<>(super.get(path, keys).data());
    values.replaceAll((name, value) -> quotable(value));
    return new ConfigData(values);
  }

  /** A final line end is that of the file which the secret was kept in. */
  private static String quotable(String secret) {
    return secret
        .replaceFirst("[\r\n]+\\z", "")
        .replace("\\", "\\\\")
        .replace("\"", "\\\"")
        .replace("\n", "\\n")
        .replace("\r", "\\r");
  }
}
