package io.streamfolio.sandbox;

import static org.assertj.core.api.Assertions.assertThat;

import io.streamfolio.live.run.Launch;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** A broker whose days are seconds. The timeout only ends a wait that would be endless. */
@Timeout(300)
class LongPauseTest {
  private static Broker broker;

  @TempDir Path folder;
  private Desk desk;
  private Story story;

  @BeforeAll
  static void startBroker(@TempDir Path data) throws Exception {
    broker =
        Broker.start(
            data,
            0,
            Map.of(
                "transaction.max.timeout.ms", "3000",
                "transaction.abort.timed.out.transaction.cleanup.interval.ms", "200",
                "transactional.id.expiration.ms", "1500",
                "transaction.remove.expired.transaction.cleanup.interval.ms", "200"));
  }

  @AfterAll
  static void stopBroker() {
    broker.close();
  }

  @BeforeEach
  void configure() throws Exception {
    desk = new Desk(broker.bootstrap(), folder).withPartitions(1);
    desk.configure(
        "  producer: {transaction.timeout.ms: 3000, %s}\n".formatted(Saboteur.properties(folder))
            + Story.CORE);
    story = new Story(desk);
  }

  private void awaitExpiry() throws Exception {
    try (Admin admin = desk.admin()) {
      while (!admin.listTransactions().all().get().isEmpty()) {
        Thread.sleep(100);
      }
    }
  }

  /** As its retention would. */
  private void deleteAllocations() throws Exception {
    try (Admin admin = desk.admin()) {
      RecordsToDelete all = RecordsToDelete.beforeOffset(-1);
      admin
          .deleteRecords(
              Map.of(
                  new TopicPartition(desk.allocations, 0),
                  all,
                  new TopicPartition(desk.allocations, 1),
                  all))
          .all()
          .get();
    }
  }

  @Test
  void aCrashBetweenCheckpointAndCommitOutlastsTheTransactionAndItsId() throws Exception {
    try (Child job = Child.live(desk, 1)) {
      story.feed(10);
      story.await();
      Saboteur.arm(folder, Saboteur.HALTING);
      story.feed(60);
      assertThat(job.status()).isEqualTo(9);
    }
    awaitExpiry();
    assertThat(desk.published()).hasSizeLessThan(story.due());
    try (Desk.Job job = desk.start(1)) {
      story.await();
    }
    story.assertExact();
  }

  @Test
  void theIdMayExpireUnderARunningJobAndAnOlderSavepointRepeatsNothing() throws Exception {
    story.feed(10);
    try (Desk.Job job = desk.start(1)) {
      story.await();
      awaitExpiry();
      story.feed(10);
      story.await();
    }
    Path older = folder.resolve("older");
    Desk.copy(desk.snapshots().get(0), older);
    awaitExpiry();
    story.feed(10);
    try (Desk.Job job = desk.start(1)) {
      story.await();
    }
    awaitExpiry();
    story.feed(10);
    try (Desk.Job job = desk.start(new Launch(1, older.toString(), false))) {
      story.await();
      job.await("is ahead of the restored state");
    }
    story.assertExact();
  }

  @Test
  void aStopOutlastsTheTopicsRetentionAndOlderStateSaysThatItCannotTell() throws Exception {
    // No checkpoint comes by itself, so that all is still to be published at the stop.
    Files.writeString(desk.file, Files.readString(desk.file).replace("200ms", "5m"));
    story.feed(10);
    try (Desk.Job job = desk.start(1)) {
      job.await("9 allocations");
    }
    story.assertExact();
    Path older = folder.resolve("older");
    Desk.copy(desk.snapshots().get(0), older);
    deleteAllocations();
    Files.writeString(desk.file, Files.readString(desk.file).replace("5m", "200ms"));
    story.feed(10);
    try (Desk.Job job = desk.start(1)) {
      desk.tail(10);
    }
    assertThat(Decision.of(desk.published(), "core")).isEqualTo(story.expected().subList(9, 19));
    assertThat(desk.rejections()).hasSize(2);

    deleteAllocations();
    try (Desk.Job job = desk.start(new Launch(1, older.toString(), false))) {
      desk.tail(10);
    }
    assertThat(desk.rejections())
        .extracting(each -> each.get("reason").asText())
        .containsExactly("malformed", "malformed", "unverified");
  }

  @Test
  void aBrokerThatAllowsOnlyShorterTransactionsIsNamed() throws Exception {
    desk.configure(Story.CORE);
    Cli refused = Cli.run("live", desk.file);
    assertThat(refused.err()).contains("set that lower under kafka.producer");
    assertThat(refused.status()).isEqualTo(2);
  }
}
