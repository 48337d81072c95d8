package io.streamfolio.sandbox;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import io.streamfolio.avro.Tick;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.function.IntFunction;

/** Sends ticks to two partitions in the background, a batch at a time, until it is closed. */
final class Feed implements AutoCloseable {
  static final int MOST_BATCHES = 3000;

  private static final long PAUSE_MILLIS = 200;

  private final CountDownLatch stop = new CountDownLatch(1);
  private final FutureTask<List<Tick>> task;

  Feed(Desk desk, IntFunction<List<Tick>> batches) {
    task = new FutureTask<>(() -> send(desk, batches));
    new Thread(task, "feed").start();
  }

  private List<Tick> send(Desk desk, IntFunction<List<Tick>> batches) throws Exception {
    List<Tick> sent = new ArrayList<>();
    try (var producer = desk.producer(Map.of("linger.ms", 0))) {
      for (int n = 0; n < MOST_BATCHES && !stop.await(PAUSE_MILLIS, MILLISECONDS); n++) {
        for (Tick tick : batches.apply(n)) {
          producer.send(desk.record(sent.size() % 2, tick)).get();
          sent.add(tick);
        }
      }
    }
    return sent;
  }

  /** Stops it, and gives all that it has sent. */
  List<Tick> finish() throws InterruptedException, ExecutionException {
    stop.countDown();
    return task.get();
  }

  @Override
  public void close() throws InterruptedException, ExecutionException {
    finish();
  }
}
