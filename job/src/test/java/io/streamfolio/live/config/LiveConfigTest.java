package io.streamfolio.live.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.streamfolio.BadInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LiveConfigTest {
  private static final String SMALLEST =
      """
      kafka:
        bootstrap: 127.0.0.1:9092
      topics: {ticks: ticks, allocations: allocations, rejected: rejected}
      checkpoints: {dir: my state, interval: 1s}
      portfolios:
        - name: core
          instruments: [0700, NO, ETF]
          bar: 1m
          strategy: "o-var:window=60"
          training: 60
      """;

  @TempDir Path folder;

  private LiveConfig load(String text) throws IOException {
    return LiveConfig.load(Files.writeString(folder.resolve("live.yaml"), text).toString());
  }

  @Test
  void namesStayTextAndPathsAreRelativeToTheFile() throws IOException {
    LiveConfig config = load(SMALLEST);
    assertThat(config.portfolios.get(0).definition().instruments())
        .isEqualTo(List.of("0700", "NO", "ETF"));
    assertThat(config.portfolios.get(0).definition().terms().periodsPerYear()).isEqualTo(525_600);
    assertThat(LiveConfig.name(config.directory)).isEqualTo(folder.resolve("my state").toString());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          training: 60       | trainig: 60          | line 10: unknown key 'trainig'
          training: 60       | training: -1         | line 10: training cannot be '-1'
          training: 60       | values: returns      | line 10: ticks are prices
          training: 60       | bar: 5m              | line 10: 'bar' is given twice
          bar: 1m            | bar: 60              | line 8, bar: '60' is not a duration
          bar: 1m            | rebalance: 1         | line 6: a portfolio needs 'bar'
          o-var:window=60    | bcrp                 | line 9: 'bcrp' needs the future
          o-var:window=60    | o-var:windw=60       | line 9:
          NO, ETF            | NO, NO               | line 7: 'NO' is listed twice
          [0700, NO, ETF]    | []                   | line 7: 'instruments' is empty
          rejected: rejected | rejected: ticks      | line 3: the three topics must differ
          rejected: rejected | rejected: a/b        | line 3: a topic's name
          interval: 1s       | interval: 1h         | line 4: give an interval
          interval: 1s}      | interval: 1s         | not valid YAML
          bootstrap: 127.0.0.1:9092 | {bootstrap: x, consumer: {isolation.level: read_uncommitted}} | line 2: Streamfolio sets 'isolation.level'
          """)
  void aMistakeIsRefusedWithItsLine(String right, String wrong, String message) {
    assertThatThrownBy(() -> load(SMALLEST.replace(right, wrong)))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("live.yaml, line ")
        .hasMessageContaining(message);
  }

  @ParameterizedTest
  @CsvSource({"consumer", "producer"})
  void theAdminClientTakesTheSecurityOfEitherKind(String kind) throws IOException {
    String own = "{security.protocol: SASL_SSL, sasl.jaas.config: '${KEY}', client.id: x}";
    Connection connection =
        load(SMALLEST.replace("kafka:\n", "kafka:\n  " + kind + ": " + own + "\n")).connection;
    assertThat(connection.admin())
        .containsEntry("security.protocol", "SASL_SSL")
        .containsEntry("sasl.jaas.config", "${jaas:KEY}")
        .doesNotContainKey("client.id");
    assertThat(kind.equals("consumer") ? connection.producer() : connection.consumer())
        .doesNotContainKey("security.protocol");
  }

  @Test
  void twoFieldsOfATickCannotShareAName() {
    assertThatThrownBy(() -> load(SMALLEST + "tick-fields: {symbol: price}\n"))
        .hasMessageContaining("line 11: 'price' cannot be both");
  }

  @Test
  void secretsStayOutOfMessages() throws IOException {
    String kafka = "kafka:\n  properties:\n    ssl.key.password: %s\n";
    assertThatThrownBy(() -> load(SMALLEST.replace("kafka:\n", kafka.formatted("hunter2: x"))))
        .hasMessageContaining("line 3")
        .hasMessageNotContaining("hunter2")
        .hasNoCause();
    Connection literal =
        load(SMALLEST.replace("kafka:\n", kafka.formatted("hunter2 x9"))).connection;
    assertThat(literal.redact("no value for key 'x9'")).isEqualTo("no value for key '***'");
    Connection referring =
        load(SMALLEST.replace("kafka:\n", kafka.formatted("${PATH}"))).connection;
    assertThat(referring.producer()).containsEntry("ssl.key.password", "${env:PATH}");
  }

  @Test
  void changesAreToldByWhatTheyKeep() throws IOException {
    Roster former = Roster.of("ticks", "", load(SMALLEST).portfolios);
    Map<String, String> told =
        Map.of(
            SMALLEST.replace("training: 60", "training: 61"),
            "'core' changes, and keeps its learning, holdings and sequence: training was 60",
            SMALLEST.replace("1m", "5m"),
            "'core' trains afresh, and keeps its holdings and sequence: bar was 1m",
            SMALLEST.replace("window=60", "window=50"),
            "'core' trains afresh",
            SMALLEST.replace("core", "other"),
            "'core' is missing",
            SMALLEST.replace("core", "other") + "retired: [core]\n",
            "'core' is retired");
    for (Map.Entry<String, String> each : told.entrySet()) {
      LiveConfig config = load(each.getKey());
      assertThat(Change.describe(Change.between(former, config.portfolios, config.retired, true)))
          .last()
          .asString()
          .contains(each.getValue());
    }
    assertThat(Change.between(former, load(SMALLEST).portfolios, Set.of(), true)).isEmpty();
    assertThatThrownBy(() -> former.requireTopic("other"))
        .hasMessageContaining("tick topic 'ticks'");
  }
}
