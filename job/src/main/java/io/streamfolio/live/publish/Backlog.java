package io.streamfolio.live.publish;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import io.streamfolio.avro.Rejection;
import io.streamfolio.live.wire.Results;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The messages that a checkpoint has released, less those that the topics turn out to have. The
 * task adds and checkpoints them while the {@link Sender}'s thread takes them.
 */
final class Backlog {
  /** Of one transaction, so that it is over long before the broker would abort it. */
  private static final long MOST_BYTES = 4 << 20;

  private final OutboxState state;
  private final Destination destination;
  private final Consumer<String> alerts;
  private final Deque<Outgoing> notices = new ArrayDeque<>();

  /** Taken, and not known to be committed. */
  private final Deque<Outgoing> taken = new ArrayDeque<>();

  private long bytes;

  Backlog(OutboxState state, Destination destination, Consumer<String> alerts) {
    this.state = state;
    this.destination = destination;
    this.alerts = alerts;
    bytes = size(state.waiting);
  }

  private static long size(Collection<Outgoing> messages) {
    return messages.stream().mapToLong(message -> message.value().length).sum();
  }

  synchronized void add(List<Outgoing> messages) {
    messages.stream()
        .filter(Outgoing::isAllocation)
        .forEach(each -> state.published.putIfAbsent(each.key(), -1L));
    state.waiting.addAll(messages);
    bytes += size(messages);
    notifyAll();
  }

  synchronized long bytes() {
    return bytes;
  }

  synchronized OutboxState snapshot() {
    OutboxState copy = state.copy();
    taken.descendingIterator().forEachRemaining(copy.waiting::addFirst);
    return copy;
  }

  /** Whether the topic has this allocation from before a restore. */
  synchronized boolean isPublished(Outgoing message) {
    return message.isAllocation()
        && message.sequence() <= state.published.getOrDefault(message.key(), -1L);
  }

  /**
   * The next transaction's messages, or none if none come in time. They include any not committed.
   */
  synchronized List<Outgoing> take(long millis) throws InterruptedException {
    putBack();
    long deadline = System.nanoTime() + MILLISECONDS.toNanos(millis);
    while (state.waiting.isEmpty() && deadline - System.nanoTime() > 0) {
      TimeUnit.NANOSECONDS.timedWait(this, deadline - System.nanoTime());
    }
    Set<String> begun = new HashSet<>();
    for (long size = 0; size < MOST_BYTES && !state.waiting.isEmpty(); ) {
      Outgoing message = state.waiting.remove();
      if (message.isAllocation() ? isDue(message, begun) : !wasFound(message)) {
        taken.add(message);
        size += message.value().length;
      } else {
        bytes -= message.value().length;
      }
      postNotices();
    }
    return List.copyOf(taken);
  }

  private void putBack() {
    while (!taken.isEmpty()) {
      state.waiting.addFirst(taken.removeLast());
    }
  }

  private boolean isDue(Outgoing allocation, Set<String> begun) {
    String portfolio = allocation.key();
    long sequence = allocation.sequence();
    long last = state.published.getOrDefault(portfolio, -1L);
    if (sequence < last || state.failed.contains(portfolio)) {
      return false;
    }
    byte[] found = state.awaited.remove(portfolio);
    if (sequence == last) {
      if (found != null && !Results.isSameTarget(found, allocation.value())) {
        notice(
            "diverged",
            portfolio,
            "portfolio '%s' was restored from older state, and its allocation %d now differs from the one published; trade to the next one's weights, not by its trades"
                .formatted(portfolio, sequence));
      }
      return false;
    }
    if (begun.add(portfolio) && last >= 0 && sequence > last + 1) {
      state.published.put(portfolio, sequence - 1);
      notice(
          "diverged",
          portfolio,
          "the topic lacks allocations %d to %d of portfolio '%s', and so does the state; trade to the next one's weights, not by its trades"
              .formatted(last + 1, sequence - 1, portfolio));
    }
    return true;
  }

  private boolean wasFound(Outgoing rejection) {
    if (state.foundRejections.isEmpty()) {
      return false;
    }
    String identity = Results.identity(rejection.value());
    boolean found = state.foundRejections.containsKey(identity);
    state.foundRejections.computeIfPresent(identity, (same, count) -> count > 1 ? count - 1 : null);
    return found;
  }

  private void notice(String reason, @Nullable String portfolio, String detail) {
    alerts.accept(detail);
    Rejection rejection = new Rejection(reason, detail, portfolio, null, null, null);
    notices.add(Outgoing.of(rejection, destination.framing()));
  }

  private void postNotices() {
    while (!notices.isEmpty()) {
      bytes += notices.getLast().value().length;
      state.waiting.addFirst(notices.removeLast());
    }
  }

  /** What was taken is on the topics, and all before these offsets is accounted for. */
  synchronized void committed(Map<OutboxState.Place, Long> offsets) {
    for (Outgoing message : taken) {
      if (message.isAllocation()) {
        state.published.put(message.key(), message.sequence());
      }
    }
    bytes -= size(taken);
    taken.clear();
    state.offsets.putAll(offsets);
  }

  /**
   * Its portfolio publishes no more, as later trades would build on the allocation that is missing.
   */
  synchronized void tooLarge(Outgoing allocation) {
    putBack();
    state.published.putIfAbsent(allocation.key(), -1L);
    state.failed.add(allocation.key());
    notice(
        "failed",
        allocation.key(),
        "portfolio '%s' has failed: its allocation %d has %d bytes, more than Kafka takes. Raise max.request.size under kafka.producer and the topic's max.message.bytes, and give the portfolio a new name"
            .formatted(allocation.key(), allocation.sequence(), allocation.value().length));
    postNotices();
  }

  synchronized Set<String> failed() {
    return Set.copyOf(state.failed);
  }

  /** Takes in what the topics hold beyond what was known. */
  synchronized void absorb(Comparison found) {
    putBack();
    state.run = destination.run();
    state.offsets.clear();
    state.offsets.putAll(found.offsets);
    destination.portfolios().forEach(portfolio -> state.published.putIfAbsent(portfolio, -1L));
    found.lastAllocations.forEach(
        (portfolio, message) -> {
          state.published.put(portfolio, Results.sequence(message));
          state.awaited.put(portfolio, message);
        });
    found.rejections.forEach(identity -> state.foundRejections.merge(identity, 1, Integer::sum));
    found.doubts.forEach(doubt -> notice("unverified", null, doubt));
    postNotices();
  }
}
