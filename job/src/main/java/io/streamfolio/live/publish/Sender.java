package io.streamfolio.live.publish;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import io.streamfolio.BadInputException;
import io.streamfolio.live.config.Rights;
import io.streamfolio.live.config.Topics;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ThreadLocalRandom;
import org.apache.flink.runtime.execution.SuppressRestartsException;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.InterruptException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Publishes a backlog on a thread of its own. Whatever goes wrong, be it an outage, an expired
 * transactional id or a commit without an answer, it begins a new {@link Session}.
 */
final class Sender implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Sender.class);
  private static final long LOOK_MILLIS = 2000;

  /** Fewer failures in a row than this are routine. */
  private static final int WORTH_TELLING = 3;

  private final Destination destination;
  private final Backlog backlog;
  private final boolean restored;
  private final Thread thread = new Thread(this::run, "outbox sender");
  private volatile boolean begun;
  private volatile boolean closed;
  private volatile @Nullable String trouble;
  private volatile @Nullable Throwable failure;
  private int failures;

  Sender(Destination destination, Backlog backlog, boolean restored) {
    this.destination = destination;
    this.backlog = backlog;
    this.restored = restored;
    thread.setDaemon(true);
    thread.setUncaughtExceptionHandler((ended, thrown) -> failure = thrown);
  }

  void start() {
    thread.start();
  }

  /** Whether the topics have been compared with the state, and the job may publish. */
  boolean hasBegun() {
    return begun;
  }

  /** Why nothing is being published, if that lasts. */
  @Nullable String trouble() {
    return trouble;
  }

  /** Fails the caller with what has ended the thread. */
  void check() {
    Throwable thrown = failure;
    if (thrown instanceof BadInputException) {
      throw new SuppressRestartsException(thrown);
    } else if (thrown != null) {
      throw new IllegalStateException("publishing failed", thrown);
    }
  }

  private void run() {
    try {
      while (!closed) {
        try (OutputTopics topics = new OutputTopics(destination, why -> trouble = why);
            Session session = new Session(destination, backlog, restored, topics)) {
          session.begin();
          begun = true;
          publish(session);
        } catch (InterruptException e) {
          return;
        } catch (KafkaException | ExecutionException e) {
          recover(e);
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void publish(Session session) throws InterruptedException, ExecutionException {
    long lookedAt = System.nanoTime();
    while (!closed) {
      List<Outgoing> messages = backlog.take(LOOK_MILLIS);
      if (!messages.isEmpty()) {
        session.publish(messages);
      }
      if (System.nanoTime() - lookedAt >= MILLISECONDS.toNanos(LOOK_MILLIS)) {
        session.lookAround();
        lookedAt = System.nanoTime();
      }
      failures = 0;
      trouble = null;
    }
  }

  private void recover(Exception problem) throws InterruptedException {
    String cause = destination.connection().redact(Topics.cause(problem));
    // Later, a right that is withdrawn may be given back, and the job waits for that.
    if (!backlog.snapshot().run.equals(destination.run())) {
      Rights.refuseProducer(problem);
    }
    LOG.info("publishing begins anew: {}", cause);
    if (++failures >= WORTH_TELLING) {
      trouble = cause;
    }
    // At random, so that two rivals do not keep each other from committing.
    Thread.sleep(ThreadLocalRandom.current().nextLong(50L << Math.min(failures, 6)));
  }

  @Override
  public void close() {
    closed = true;
    thread.interrupt();
    try {
      thread.join(5000);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
