package io.streamfolio.sandbox;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.streamfolio.avro.Tick;
import io.streamfolio.live.config.LiveConfig;
import io.streamfolio.live.job.TickSource;
import io.streamfolio.live.run.Launch;
import io.streamfolio.pipeline.engine.LocalFlink;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.flink.api.common.eventtime.WatermarkStrategy;
import org.apache.flink.api.common.serialization.SimpleStringSchema;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.connector.base.DeliveryGuarantee;
import org.apache.flink.connector.kafka.sink.KafkaRecordSerializationSchema;
import org.apache.flink.connector.kafka.sink.KafkaSink;
import org.apache.flink.connector.kafka.sink.TransactionNamingStrategy;
import org.apache.flink.core.execution.JobClient;
import org.apache.flink.core.execution.SavepointFormatType;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListTransactionsOptions;
import org.apache.kafka.clients.admin.TransactionState;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Two jobs on one topic. The timeout only ends a wait that would be endless. */
@Timeout(300)
class SingleWriterTest {
  private static Broker broker;

  @TempDir Path folder;
  private Desk desk;
  private Desk other;
  private Story story;

  @BeforeAll
  static void startBroker(@TempDir Path data) throws Exception {
    broker = Broker.start(data, 0, Map.of());
  }

  @AfterAll
  static void stopBroker() {
    broker.close();
  }

  @BeforeEach
  void configure() throws Exception {
    desk = new Desk(broker.bootstrap(), folder).withPartitions(1);
    other = desk.beside("other");
    desk.configure(Story.CORE);
    other.configure(Story.CORE);
    story = new Story(desk);
  }

  @Test
  void aJobWithoutTheStateIsRefusedUnlessItIsToRepublish() throws Exception {
    story.feed(10);
    try (Desk.Job job = desk.start(1)) {
      story.await();
      Cli refused = Cli.run("live", other.file);
      assertThat(refused.err())
          .contains("portfolio 'core'", "--republish")
          .doesNotContain("Running");
      assertThat(refused.status()).isEqualTo(2);
      assertThat(other.folder.resolve("state")).doesNotExist();
      story.feed(10);
      story.await();
    }
    story.assertExact();

    try (Desk.Job job = other.start(new Launch(1, null, true))) {
      desk.tail(2L * story.due());
    }
    assertThat(Decision.of(desk.published(), "core").subList(story.due(), 2 * story.due()))
        .isEqualTo(story.expected());
    assertThat(Cli.run("live", desk.file).err()).contains("do not come from this job's state");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void ofTwoThatBothStartOneGivesWay(boolean copied) throws Exception {
    if (copied) {
      story.feed(10);
      try (Desk.Job job = desk.start(1)) {
        story.await();
      }
      Desk.copy(folder.resolve("state"), other.folder.resolve("state"));
    }
    Desk.Job one = desk.start(1);
    Desk.Job two = other.start(1);
    try (Desk.Job winner = race(one, two)) {
      assertThatThrownBy((winner == one ? two : one)::close)
          .hasStackTraceContaining("another job now publishes");
      story.feed(10);
      story.await();
    }
    assertThat(Decision.of(desk.published(), "core")).isEqualTo(story.expected());
  }

  private Desk.Job race(Desk.Job one, Desk.Job two) throws Exception {
    story.feed(30);
    while (!one.hasEnded() && !two.hasEnded()) {
      Thread.sleep(50);
    }
    return one.hasEnded() ? two : one;
  }

  @Test
  void jobsWithOtherPortfoliosShareTheTopics() throws Exception {
    try (Admin admin = desk.admin()) {
      // With one partition, each finds the other's messages among its own.
      admin.deleteTopics(List.of(desk.allocations)).all().get();
    }
    other.configure(Story.CORE.replace("core", "twin"));
    for (int start = 0; start < 2; start++) {
      try (Desk.Job one = desk.start(1);
          Desk.Job two = other.start(1)) {
        for (int part = 0; part < 10; part++) {
          story.feed(3);
          Thread.sleep(100);
        }
        desk.tail(2L * story.due());
      }
    }
    assertThat(Decision.of(desk.published(), "core")).isEqualTo(story.expected());
    assertThat(Decision.of(desk.published(), "twin")).isEqualTo(story.expected());
  }

  @Test
  void olderStateThatNowDecidesOtherwiseSaysSo() throws Exception {
    List<Tick> ticks = Ticks.walk(10);
    int cut = 5 * Ticks.PER_MINUTE + 4; // In the middle of a bar.
    desk.start(1).close();
    Path older = folder.resolve("older");
    Desk.copy(desk.snapshots().get(0), older);
    desk.configure("close-after: 500ms\n" + Story.CORE);
    desk.scatter(ticks.subList(0, cut), 1);
    try (Desk.Job job = desk.start(1)) {
      desk.tail(6);
    }
    desk.scatter(ticks.subList(cut, ticks.size()), 1);
    try (Desk.Job job = desk.start(new Launch(1, older.toString(), false))) {
      assertThat(desk.tail(10))
          .extracting(each -> each.get("sequence").asInt())
          .isSorted()
          .doesNotHaveDuplicates();
    }
    assertThat(desk.rejections())
        .singleElement()
        .asString()
        .contains("diverged", "allocation 5 now differs");
  }

  /** Release 0.1.0 published with Flink's own sink, under this uid and prefix. */
  @Test
  void whatTheFormerSinkHadPreparedIsCommitted() throws Exception {
    story.feed(1);
    LiveConfig config = LiveConfig.load(desk.file.toString());
    String savepoint;
    try (LocalFlink flink = new LocalFlink(LocalFlink.configuration(), 1)) {
      StreamExecutionEnvironment env = flink.environment(new Configuration());
      env.setParallelism(1).enableCheckpointing(Duration.ofDays(1000).toMillis());
      env.fromSource(TickSource.of(config), WatermarkStrategy.noWatermarks(), "ticks")
          .uid("ticks")
          .map(
              tick -> "{\"portfolio\":\"former\",\"sequence\":" + tick.offset() + "}", Types.STRING)
          .sinkTo(
              KafkaSink.<String>builder()
                  .setBootstrapServers(desk.bootstrap)
                  .setProperty("transaction.timeout.ms", "900000")
                  .setRecordSerializer(
                      KafkaRecordSerializationSchema.builder()
                          .setTopic(desk.allocations)
                          .setValueSerializationSchema(new SimpleStringSchema())
                          .build())
                  .setDeliveryGuarantee(DeliveryGuarantee.EXACTLY_ONCE)
                  .setTransactionalIdPrefix("streamfolio-former-allocations")
                  .setTransactionNamingStrategy(TransactionNamingStrategy.POOLING)
                  .build())
          .uid("allocations");
      JobClient job = flink.submit(env, "former");
      awaitOpenTransactions(1);
      // Such a savepoint prepares a transaction and commits none.
      savepoint =
          job.triggerSavepoint(folder.toUri().toString(), SavepointFormatType.CANONICAL).get();
      story.feed(1);
      awaitOpenTransactions(2);
      job.triggerSavepoint(folder.toUri().toString(), SavepointFormatType.CANONICAL).get();
    }
    desk.start(new Launch(1, savepoint, false)).close();
    assertThat(desk.published())
        .extracting(each -> each.get("sequence").asInt())
        .containsExactlyInAnyOrder(0, 1, 2, 3, 4, 5, 6, 7, 8, 9);
  }

  private void awaitOpenTransactions(int count) throws Exception {
    ListTransactionsOptions open =
        new ListTransactionsOptions().filterStates(Set.of(TransactionState.ONGOING));
    try (Admin admin = desk.admin()) {
      while (admin.listTransactions(open).all().get().size() < count) {
        Thread.sleep(50);
      }
    }
  }
}
