package io.streamfolio.live.publish;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.streamfolio.BadInputException;
import io.streamfolio.live.wire.Results;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;

/** What the output topics have committed beyond what a state knows of, and whether it may go on. */
final class Comparison {
  final Map<OutboxState.Place, Long> offsets = new HashMap<>();
  final Map<String, byte[]> lastAllocations = new HashMap<>();

  /** Their identities. */
  final List<String> rejections = new ArrayList<>();

  final List<String> doubts = new ArrayList<>();

  private final OutboxState known;
  private final Destination destination;
  private final Set<String> held;

  /** A run's first comparison takes on what earlier runs left. After that, another is a rival. */
  private final boolean starting;

  /** The state is release 0.1.0's, which has no offsets and whose messages have no author. */
  private final boolean migrating;

  Comparison(OutboxState known, Destination destination, boolean restored) {
    this.known = known;
    this.destination = destination;
    starting = !known.run.equals(destination.run());
    migrating = restored && known.run.isEmpty();
    held = new HashSet<>(destination.portfolios());
    known.waiting.stream().filter(Outgoing::isAllocation).forEach(each -> held.add(each.key()));
  }

  /**
   * Reads the topics to their ends, and so waits for any open transaction.
   *
   * @throws BadInputException if they have another writer's allocations for a portfolio of ours
   */
  void read(OutputTopics topics) throws InterruptedException, ExecutionException {
    boolean newcomers = !known.published.keySet().containsAll(destination.portfolios());
    Map<TopicPartition, Long> firsts = topics.offsets(OffsetSpec.earliest());
    Map<TopicPartition, Long> ends = topics.offsets(OffsetSpec.latest());
    Map<TopicPartition, Long> unknownFrom = new HashMap<>();
    Map<TopicPartition, OutputTopics.Range> ranges = new HashMap<>();
    ends.forEach(
        (partition, end) -> {
          long first = requireNonNull(firsts.get(partition));
          boolean allocations = partition.topic().equals(destination.allocations());
          Long offset = known.offsets.get(topics.place(partition));
          // The offset itself may be that of our last transaction's marker.
          if (allocations && offset != null && first > offset + 1) {
            doubts.add(
                "Kafka has deleted offsets %d to %d of %s, which are newer than the job's state; allocations that were among them may come again, with the same sequence"
                    .formatted(offset, first - 1, partition));
          }
          boolean familiar =
              known.offsets.containsKey(topics.place(new TopicPartition(partition.topic(), 0)));
          long from = offset != null ? offset : allocations || familiar || !starting ? first : end;
          unknownFrom.put(partition, from);
          boolean whole = allocations && newcomers && !destination.republish();
          ranges.put(partition, new OutputTopics.Range(whole ? first : Math.max(first, from), end));
          offsets.put(topics.place(partition), end);
        });
    topics.readCommitted(
        ranges,
        record -> {
          TopicPartition partition = new TopicPartition(record.topic(), record.partition());
          accept(record, record.offset() >= requireNonNull(unknownFrom.get(partition)));
        });
  }

  private void accept(ConsumerRecord<byte[], byte[]> record, boolean unknown) {
    if (!concerns(record)) {
      return;
    }
    Author author = Author.of(record);
    boolean ours =
        author.run().equals(destination.run())
            || migrating
            || (starting && author.job().equals(known.job));
    if (record.topic().equals(destination.rejected())) {
      if (!ours) {
        throw rival("this job's rejections", record);
      }
      rejections.add(Results.identity(record.value()));
      return;
    }
    String portfolio = new String(record.key(), UTF_8);
    boolean newcomer = !known.published.containsKey(portfolio) && !migrating;
    if (!newcomer && !unknown) {
      return;
    }
    if (ours && !newcomer) {
      lastAllocations.put(portfolio, record.value());
    } else if (!starting) {
      throw rival("portfolio '" + portfolio + "'", record);
    } else if (!destination.republish()) {
      throw new BadInputException(
          "the topic '%s' has allocations of portfolio '%s' that do not come from this job's state (partition %d, offset %d): another job publishes it, or the state was lost. Use that job's checkpoints.dir, another name or another topic; or add --republish, if consumers may see its sequence repeat"
              .formatted(record.topic(), portfolio, record.partition(), record.offset()));
    }
  }

  /** Whether this job could have written it. */
  boolean concerns(ConsumerRecord<byte[], byte[]> record) {
    if (record.key() == null || !Results.isResult(record.value())) {
      return false;
    }
    return record.topic().equals(destination.allocations())
        ? held.contains(new String(record.key(), UTF_8))
        : Author.of(record).job().equals(known.job);
  }

  private static BadInputException rival(String what, ConsumerRecord<byte[], byte[]> record) {
    return new BadInputException(
        "another job now publishes %s on the topic '%s' (partition %d, offset %d), so this one is fenced off and has stopped; run only one of them"
            .formatted(what, record.topic(), record.partition(), record.offset()));
  }
}
