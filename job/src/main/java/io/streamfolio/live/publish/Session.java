package io.streamfolio.live.publish;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Properties;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.RecordTooLargeException;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.serialization.ByteArraySerializer;

/**
 * One producer, from its comparison with the topics until anything goes wrong.
 *
 * <p>A partition's order decides between two writers of a portfolio. Before it commits, a session
 * looks at whatever lies between the offset that it knew and its own new messages. So the later of
 * the two sees the other, and gives way. If the offsets leave no room, nothing has to be read.
 */
final class Session implements AutoCloseable {
  private final Destination destination;
  private final Backlog backlog;
  private final Comparison comparison;
  private final List<Header> headers;
  private final OutputTopics topics;
  private final KafkaProducer<byte[], byte[]> producer;
  private final Map<OutboxState.Place, Long> offsets = new HashMap<>();

  /** Where the marker of our last transaction is still to be passed. */
  private final Set<TopicPartition> marked = new HashSet<>();

  Session(Destination destination, Backlog backlog, boolean restored, OutputTopics topics) {
    this.destination = destination;
    this.backlog = backlog;
    this.topics = topics;
    OutboxState known = backlog.snapshot();
    comparison = new Comparison(known, destination, restored);
    headers = List.of(new Author(known.job, destination.run()).header());
    Properties properties = destination.connection().producer();
    properties.put("transactional.id", known.job + "-outbox");
    properties.putIfAbsent("batch.size", "262144");
    producer =
        new KafkaProducer<>(properties, new ByteArraySerializer(), new ByteArraySerializer());
  }

  /** Ends any transaction that an earlier session left, and finds out what has been committed. */
  void begin() throws InterruptedException, ExecutionException {
    producer.initTransactions();
    comparison.read(topics);
    backlog.absorb(comparison);
    offsets.putAll(comparison.offsets);
  }

  /** Commits what was taken from the backlog. */
  void publish(List<Outgoing> messages) throws InterruptedException, ExecutionException {
    producer.beginTransaction();
    Map<TopicPartition, NavigableSet<Long>> written = new HashMap<>();
    for (RecordMetadata each : send(messages)) {
      written
          .computeIfAbsent(new TopicPartition(each.topic(), each.partition()), p -> new TreeSet<>())
          .add(each.offset());
    }
    Map<TopicPartition, Long> ends = new HashMap<>();
    written.forEach((partition, own) -> ends.put(partition, own.last() + 1));
    requireAlone(ends, written);
    producer.commitTransaction();
    marked.addAll(ends.keySet());
    advance(ends);
  }

  private List<RecordMetadata> send(List<Outgoing> messages)
      throws InterruptedException, ExecutionException {
    List<Future<RecordMetadata>> answers = new ArrayList<>();
    try {
      for (Outgoing message : messages) {
        // Stamped when sent: with a bar's time, retention would delete a replay's at once.
        answers.add(
            producer.send(
                new ProducerRecord<>(
                    destination.topicOf(message),
                    null,
                    message.key().getBytes(UTF_8),
                    message.value(),
                    headers)));
      }
      producer.flush();
      List<RecordMetadata> sent = new ArrayList<>();
      for (Future<RecordMetadata> answer : answers) {
        sent.add(answer.get());
      }
      return sent;
    } catch (KafkaException | ExecutionException e) {
      failTooLarge(messages, answers);
      throw e;
    }
  }

  /**
   * One refusal fails other messages with the same error. The largest of them is surely at fault.
   */
  private void failTooLarge(List<Outgoing> messages, List<Future<RecordMetadata>> answers)
      throws InterruptedException {
    Outgoing largest = null;
    for (int i = 0; i < answers.size(); i++) {
      try {
        answers.get(i).get();
      } catch (ExecutionException e) {
        if (e.getCause() instanceof RecordTooLargeException
            && (largest == null || messages.get(i).value().length > largest.value().length)) {
          largest = messages.get(i);
        }
      }
    }
    if (largest != null && largest.isAllocation()) {
      backlog.tooLarge(largest);
    }
  }

  /**
   * Keeps up with what others write, so that a rival shows soon and a restore has little to read.
   */
  void lookAround() throws InterruptedException, ExecutionException {
    Map<TopicPartition, Long> ends = topics.offsets(OffsetSpec.latest());
    ends.entrySet().removeIf(end -> room(end.getKey(), end.getValue()) <= 0);
    requireAlone(ends, Map.of());
    marked.removeAll(ends.keySet());
    advance(ends);
  }

  private long offset(TopicPartition partition) {
    return offsets.getOrDefault(topics.place(partition), 0L);
  }

  private long room(TopicPartition partition, long end) {
    return end - offset(partition) - (marked.contains(partition) ? 1 : 0);
  }

  private void requireAlone(
      Map<TopicPartition, Long> ends, Map<TopicPartition, NavigableSet<Long>> written) {
    Map<TopicPartition, OutputTopics.Range> doubtful = new HashMap<>();
    NavigableSet<Long> none = Collections.emptyNavigableSet();
    ends.forEach(
        (partition, end) -> {
          long others = room(partition, end) - written.getOrDefault(partition, none).size();
          if (others < 0) {
            throw new KafkaException(partition + " has become shorter");
          } else if (others > 0) {
            doubtful.put(partition, new OutputTopics.Range(offset(partition), end));
          }
        });
    topics.readAll(
        doubtful,
        record -> {
          TopicPartition partition = new TopicPartition(record.topic(), record.partition());
          if (!written.getOrDefault(partition, none).contains(record.offset())
              && comparison.concerns(record)) {
            // The next session finds out whether that writer has committed.
            throw new KafkaException("another job is writing to " + partition);
          }
        });
  }

  private void advance(Map<TopicPartition, Long> ends) {
    Map<OutboxState.Place, Long> moved = new HashMap<>();
    ends.forEach((partition, end) -> moved.put(topics.place(partition), end));
    offsets.putAll(moved);
    backlog.committed(moved);
  }

  @Override
  public void close() {
    producer.close(Duration.ZERO);
  }
}
