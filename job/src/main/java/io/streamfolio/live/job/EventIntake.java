package io.streamfolio.live.job;

import io.streamfolio.avro.Rejection;
import io.streamfolio.live.clock.TickRun;
import io.streamfolio.live.events.EventJudge;
import io.streamfolio.live.events.EventReader;
import io.streamfolio.live.wire.BadTickException;
import io.streamfolio.live.wire.DeskEvent;
import io.streamfolio.live.wire.EventDecoder;
import io.streamfolio.live.wire.Message;
import io.streamfolio.live.wire.Reason;
import io.streamfolio.operators.Alerts;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/** Holds ticks back until the events that were sent before them have been read. */
final class EventIntake implements AutoCloseable {

  /** One question to the broker serves so many ticks. */
  private static final int MOST_HELD = 20_000;

  private static final long RETRY_MILLIS = 500;

  /** Where rejections go. */
  interface Rejections {
    void reject(Reason reason, Rejection rejection);
  }

  /** Takes a desk's event. */
  interface Desk {
    void accept(DeskEvent event) throws BadTickException;
  }

  private final String topic;
  private final Desk desk;
  private final EventReader reader;
  private final EventDecoder decoder;
  private final EventJudge judge;
  private final Alerts alerts;
  private final Rejections rejections;
  private final List<TickRun> held = new ArrayList<>();
  private int heldTicks;
  private boolean troubled;

  EventIntake(
      String topic,
      EventReader reader,
      EventDecoder decoder,
      EventJudge judge,
      Desk desk,
      Alerts alerts,
      Rejections rejections) {
    this.topic = topic;
    this.reader = reader;
    this.decoder = decoder;
    this.judge = judge;
    this.desk = desk;
    this.alerts = alerts;
    this.rejections = rejections;
  }

  /**
   * Shows a desk's events up to the topic's end, however long that takes, and closes the reader.
   */
  static void readAhead(EventReader reader, Consumer<DeskEvent> events)
      throws InterruptedException {
    EventReader.Output output =
        new EventReader.Output() {
          @Override
          public void accept(Message message, byte[] whole) {
            try {
              DeskEvent.decode(whole).ifPresent(events);
            } catch (BadTickException e) {
              // It is rejected when its turn comes.
            }
          }

          @Override
          public void expired(int partition, long from, long to) {}
        };
    try (reader) {
      while (true) {
        try {
          reader.catchUp(output);
          return;
        } catch (IOException outage) {
          Thread.sleep(RETRY_MILLIS);
        }
      }
    }
  }

  /** Says whether it is time to {@link #release}. */
  boolean hold(TickRun run) {
    held.add(run);
    heldTicks += run.count();
    return heldTicks >= MOST_HELD;
  }

  boolean holdsAny() {
    return !held.isEmpty();
  }

  /** Reads the events, however long that takes, and then hands the ticks on. */
  void release(Consumer<TickRun> ticks) throws InterruptedException {
    while (!catchUp()) {
      Thread.sleep(RETRY_MILLIS);
    }
    held.forEach(ticks);
    held.clear();
    heldTicks = 0;
  }

  private boolean catchUp() {
    try {
      reader.catchUp(new Verdicts());
      troubled = false;
    } catch (IOException e) {
      if (!troubled) {
        alerts.raise(
            "cannot read the topic '%s' (%s); ticks wait for it".formatted(topic, e.getMessage()));
      }
      troubled = true;
    }
    return !troubled;
  }

  @Override
  public void close() {
    reader.close();
  }

  private final class Verdicts implements EventReader.Output {

    @Override
    public void accept(Message message, byte[] whole) {
      try {
        Optional<DeskEvent> event = DeskEvent.decode(whole);
        if (event.isPresent()) {
          desk.accept(event.get());
        } else {
          judge.accept(decoder.decode(message));
        }
      } catch (BadTickException e) {
        String detail = "an event on the topic '%s': %s".formatted(topic, e.detail);
        alerts.raise(detail);
        rejections.reject(e.reason, message.rejection(e.reason, detail));
      }
    }

    @Override
    public void expired(int partition, long from, long to) {
      String detail =
          "Kafka deleted up to %d unread events, offsets %d to %d of partition %d of the topic '%s'"
              .formatted(to - from, from, to - 1, partition, topic);
      alerts.raise(detail);
      rejections.reject(
          Reason.EXPIRED,
          new Rejection(Reason.EXPIRED.toString(), detail, null, partition, from, null));
    }
  }
}
