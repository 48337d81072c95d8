package io.streamfolio.live.publish;

import io.streamfolio.live.config.Connection;
import java.io.DataInput;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Properties;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import org.apache.flink.api.common.state.ListState;
import org.apache.flink.api.common.state.ListStateDescriptor;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.api.common.typeutils.base.array.BytePrimitiveArraySerializer;
import org.apache.flink.connector.kafka.sink.internal.FlinkKafkaInternalProducer;
import org.apache.flink.core.memory.DataInputDeserializer;
import org.apache.flink.runtime.state.StateInitializationContext;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListTransactionsOptions;
import org.apache.kafka.clients.admin.TransactionListing;
import org.apache.kafka.clients.admin.TransactionState;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.AuthenticationException;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.serialization.ByteArraySerializer;

/**
 * Takes over the state of a Kafka sink of release 0.1.0: commits the transactions that its
 * checkpoint had prepared, if Kafka still knows them, and aborts those that it began later.
 */
final class FormerSink extends AbstractStreamOperator<Void>
    implements OneInputStreamOperator<Void, Void> {
  private static final long serialVersionUID = 1;

  private record Transaction(short epoch, long producerId, String id) {}

  private final Connection connection;
  private final String prefix;

  private FormerSink(Connection connection, String prefix) {
    this.connection = connection;
    this.prefix = prefix;
  }

  /** A chain starts from its end, so these have done their work when the outbox opens. */
  static void follow(DataStream<Void> outbox, Connection connection, String jobId) {
    DataStream<Void> end = outbox;
    for (String sink : List.of("allocations", "rejected")) {
      end =
          end.transform("0.1.0 " + sink, Types.VOID, new FormerSink(connection, jobId + "-" + sink))
              .uid("Sink Committer: " + sink)
              .setParallelism(1);
    }
  }

  @Override
  public void initializeState(StateInitializationContext context) throws Exception {
    ListState<byte[]> state =
        context
            .getOperatorStateStore()
            .getListState(
                new ListStateDescriptor<>(
                    "streaming_committer_raw_states", BytePrimitiveArraySerializer.INSTANCE));
    Set<String> prefixes = new HashSet<>();
    for (byte[] subtask : state.get()) {
      prefixes.add(prefix);
      for (Transaction transaction : transactionsIn(subtask)) {
        prefixes.add(transaction.id.replaceFirst("-\\d+-\\d+$", ""));
        commit(transaction);
      }
    }
    if (!prefixes.isEmpty()) {
      abortOpen(prefixes);
    }
    state.clear();
  }

  /** Flink's own classes for this are internal, and may change; these bytes cannot. */
  private static List<Transaction> transactionsIn(byte[] state) throws IOException {
    List<Transaction> transactions = new ArrayList<>();
    // The lists follow a version, a length and a magic number; an id and a count; and an id.
    for (byte[] checkpoint : listIn(state, 12)) {
      for (byte[] subtask : listIn(checkpoint, 12)) {
        for (byte[] request : listIn(subtask, 4)) {
          DataInput in = new DataInputDeserializer(request, 8, request.length - 8);
          transactions.add(new Transaction(in.readShort(), in.readLong(), in.readUTF()));
        }
      }
    }
    return transactions;
  }

  /** A list is a version, a count, and each item after its length. */
  private static List<byte[]> listIn(byte[] bytes, int start) throws IOException {
    DataInput in = new DataInputDeserializer(bytes, start + 4, bytes.length - start - 4);
    List<byte[]> items = new ArrayList<>();
    for (int left = in.readInt(); left > 0; left--) {
      byte[] item = new byte[in.readInt()];
      in.readFully(item);
      items.add(item);
    }
    return items;
  }

  private void commit(Transaction transaction) {
    FlinkKafkaInternalProducer<byte[], byte[]> producer = producer(transaction.id);
    try {
      producer.resumeTransaction(transaction.producerId, transaction.epoch);
      producer.commitTransaction();
    } catch (TimeoutException
        | InterruptException
        | AuthenticationException
        | AuthorizationException e) {
      throw e;
    } catch (KafkaException over) {
      // It has ended, one way or the other. The outbox reports any gap that this leaves.
      LOG.info("the transaction {} is over: {}", transaction.id, over.getMessage());
    } finally {
      producer.close(Duration.ZERO);
    }
  }

  private void abortOpen(Set<String> prefixes) throws InterruptedException, ExecutionException {
    Admin admin = Admin.create(connection.outputAdmin());
    try {
      ListTransactionsOptions open =
          new ListTransactionsOptions().filterStates(Set.of(TransactionState.ONGOING));
      for (TransactionListing listed : admin.listTransactions(open).all().get()) {
        if (prefixes.stream().anyMatch(listed.transactionalId()::startsWith)) {
          try (KafkaProducer<byte[], byte[]> successor = producer(listed.transactionalId())) {
            successor.initTransactions();
          }
        }
      }
    } finally {
      admin.close(Duration.ZERO);
    }
  }

  private FlinkKafkaInternalProducer<byte[], byte[]> producer(String transactionalId) {
    Properties properties = connection.producer();
    properties.put("key.serializer", ByteArraySerializer.class);
    properties.put("value.serializer", ByteArraySerializer.class);
    return new FlinkKafkaInternalProducer<>(properties, transactionalId);
  }

  @Override
  public void processElement(StreamRecord<Void> none) {}
}
