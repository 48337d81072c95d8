package io.streamfolio.live.clock;

import static io.streamfolio.live.clock.PartitionTime.NONE;

import io.streamfolio.live.config.Connection;
import io.streamfolio.live.config.Topics;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListOffsetsResult;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.InterruptException;
import org.jspecify.annotations.Nullable;

/**
 * Asks the broker, on a thread of its own, whether ticks are still unread. From inside a job a
 * silent partition looks the same as one that is slow to read, or cut off.
 */
public final class Surveyor implements AutoCloseable {
  public static final long PERIOD_MILLIS = 100;

  /** An answer this slow may have spanned an outage, after which producers need time again. */
  private static final long BREAK_MILLIS = 2000;

  private static final int TIMEOUT_MILLIS = 5000;

  /** The end that a partition had at some moment, and how far the job has come towards it. */
  private static final class Goal {
    long end;
    long since = NONE;
    long readThrough = NONE;
    long position = -1;

    /** No tick lies between the job's position and this offset. */
    long emptyUntil;

    /** A tick is known to wait at this offset. */
    long waiting = -1;
  }

  private final Connection connection;
  private final String topic;

  private final Thread thread = new Thread(this::run, "tick topic surveyor");
  private final List<Goal> goals = new ArrayList<>();
  private volatile long[] positions;
  private volatile @Nullable Survey latest;
  private volatile @Nullable String trouble;
  private volatile boolean closed;

  private long reachableSince;
  private long lastAnswer = NONE;

  /** Takes the offset at which the job begins in each partition. */
  public Surveyor(Connection connection, String topic, long[] restored) {

    positions = restored;
    this.connection = connection;
    this.topic = topic;
    thread.setDaemon(true);
  }

  public void start() {
    thread.start();
  }

  /** Takes the offset that the job will read next in each partition, and gives what is known. */
  public @Nullable Survey survey(long[] next) {
    positions = next;
    return latest;
  }

  /** Why the broker does not answer, if it does not. */
  public @Nullable String trouble() {
    return trouble;
  }

  private void run() {
    while (!closed) {
      try {
        Thread.sleep(latest == null && trouble == null ? 0 : PERIOD_MILLIS);
        connectAndSurvey();
      } catch (InterruptedException | InterruptException e) {
        return;
      } catch (ExecutionException | KafkaException e) {
        trouble = connection.redact(Topics.cause(e));
        lastAnswer = NONE;
      }
    }
  }

  private void connectAndSurvey() throws InterruptedException, ExecutionException {
    Properties properties = connection.admin();
    properties.put("request.timeout.ms", TIMEOUT_MILLIS);
    properties.put("default.api.timeout.ms", TIMEOUT_MILLIS);
    Admin admin = Admin.create(properties);
    try {
      KafkaConsumer<byte[], byte[]> consumer =
          connection.newConsumer(
              Map.of("max.poll.records", "1", "fetch.max.wait.ms", "10", "fetch.min.bytes", "1"));
      try {
        while (!closed) {
          latest = survey(admin, consumer);
          trouble = null;
          Thread.sleep(PERIOD_MILLIS);
        }
      } finally {
        consumer.close(CloseOptions.timeout(Duration.ZERO));
      }
    } finally {
      admin.close(Duration.ZERO);
    }
  }

  private Survey survey(Admin admin, KafkaConsumer<byte[], byte[]> consumer)
      throws InterruptedException, ExecutionException {
    long asked = Survey.now();
    TopicDescription description = Topics.describe(admin, topic);
    int count = description.partitions().size();

    Map<TopicPartition, OffsetSpec> question = new HashMap<>();
    for (int number = 0; number < count; number++) {
      question.put(new TopicPartition(topic, number), OffsetSpec.latest());
    }
    // These ends include open transactions, whose ticks are a backlog too.
    ListOffsetsResult ends = admin.listOffsets(question);
    ends.all().get();
    long answered = Survey.now();
    reachableSince = answered - lastAnswer > BREAK_MILLIS ? answered : reachableSince;
    long[] next = positions;

    long unread = 0;
    for (int number = 0; number < count; number++) {
      if (goals.size() == number) {
        goals.add(new Goal());
      }
      Goal goal = goals.get(number);
      TopicPartition partition = new TopicPartition(topic, number);
      long end = ends.partitionResult(partition).get().offset();
      long position = number < next.length ? next[number] : 0;
      if (position == goal.position && position > goal.waiting && reached(goal) < goal.end) {
        peek(consumer, partition, goal);
      }
      goal.position = position;
      if (reached(goal) >= goal.end) {
        goal.readThrough = reached(goal) >= end ? asked : goal.since;
        goal.end = end;
        goal.since = asked;
      }

      unread += Math.max(0, end - reached(goal));
    }
    // Asked last, so that it shows any expiry that a peek has taken for emptiness.
    question.replaceAll((partition, spec) -> OffsetSpec.earliest());
    ListOffsetsResult firsts = admin.listOffsets(question);
    List<Survey.Partition> partitions = new ArrayList<>();
    for (int number = 0; number < count; number++) {
      long first = firsts.partitionResult(new TopicPartition(topic, number)).get().offset();
      Goal goal = goals.get(number);
      partitions.add(new Survey.Partition(goal.readThrough, first, reached(goal)));
    }
    lastAnswer = Survey.now();
    return new Survey(description.topicId().toString(), partitions, asked, reachableSince, unread);
  }

  private static long reached(Goal goal) {
    return Math.max(goal.position, goal.emptyUntil);
  }

  /** Commit markers, aborted ticks and expired ones take up offsets that the job never sees. */
  private static void peek(
      KafkaConsumer<byte[], byte[]> consumer, TopicPartition partition, Goal goal) {
    long from = reached(goal);
    consumer.assign(List.of(partition));
    consumer.seek(partition, from);
    for (int attempt = 0; attempt < 10; attempt++) {
      List<ConsumerRecord<byte[], byte[]>> found =
          consumer.poll(Duration.ofMillis(20)).records(partition);
      if (!found.isEmpty()) {
        goal.waiting = found.get(0).offset();
        goal.emptyUntil = goal.waiting;
        return;
      }
      goal.emptyUntil = consumer.position(partition, Duration.ofMillis(TIMEOUT_MILLIS));
      if (goal.emptyUntil >= goal.end) {
        return;
      }
    }
  }

  @Override
  public void close() {
    closed = true;
    thread.interrupt();
    try {
      thread.join(TIMEOUT_MILLIS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
