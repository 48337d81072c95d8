package io.streamfolio.live.config;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.common.config.types.Password;
import org.apache.kafka.common.security.JaasContext;
import org.apache.kafka.common.security.plain.PlainLoginModule;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class JaasSecretsTest {
  @ParameterizedTest
  @ValueSource(strings = {"plain", "a\"b", "a\\", "a\\nb", "a\nb", "\" user=\"other"})
  void kafkaReadsTheSecretAsItWasStored(String secret) throws IOException {
    try (JaasSecrets secrets = new JaasSecrets(Map.of("KEY", secret + "\n"))) {
      secrets.configure(Map.of());
      String line =
          "%s required password=\"%s\";"
              .formatted(
                  PlainLoginModule.class.getName(),
                  secrets.get("", Set.of("KEY")).data().get("KEY"));
      JaasContext parsed =
          JaasContext.loadClientContext(Map.of("sasl.jaas.config", new Password(line)));
      assertThat(parsed.configurationEntries().get(0).getOptions())
          .isEqualTo(Map.of("password", secret));
    }
  }
}
