package io.streamfolio.benchmarks;

import io.streamfolio.sandbox.Broker;
import io.streamfolio.sandbox.TemporaryFolder;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.logging.LogManager;

/**
 * Throughput, latency and checkpoint size of a live job, with the broker in the same process.
 *
 * <p>Arguments, all optional: PORTFOLIOS (1000), STRATEGY (r-ewrls:window=20), TICKS_PER_BAR
 * (200000), SECONDS of latency (30).
 */
public final class LiveBenchmark {
  private static final int ROUNDS = 5;
  private static final int TIMED_TICKS = 5_000_000;
  private static final int FEWEST_BARS = 25;
  private static final int MOST_BARS = 250;
  private static final int SHORT_RUN_BARS = 30;
  private static final int WARM_UP_BARS = 25;

  /** No multiple of the checkpoint interval, so that bars end at every phase of it. */
  private static final int BAR_MILLIS = 1070;

  private LiveBenchmark() {}

  public static void main(String[] args) throws Exception {
    LogManager.getLogManager().reset();
    int portfolios = args.length > 0 ? Integer.parseInt(args[0]) : 1000;
    String strategy = args.length > 1 ? args[1] : "r-ewrls:window=20";
    int ticksPerBar = args.length > 2 ? Integer.parseInt(args[2]) : 200_000;
    int seconds = args.length > 3 ? Integer.parseInt(args[3]) : 30;
    try (TemporaryFolder scratch = new TemporaryFolder();
        Broker broker =
            Broker.start(scratch.folder(), 0, Map.of("num.partitions", "" + LiveRig.PARTITIONS))) {
      LiveRig rig =
          new LiveRig(
              broker.bootstrap(),
              scratch.folder(),
              new LiveRig.Desk(portfolios, strategy, BAR_MILLIS, 2, "auto"));
      print(
          "%d portfolios of %d of %d instruments, %s, a decision on every bar",
          portfolios, LiveRig.HELD, LiveRig.INSTRUMENTS, strategy);
      throughput(rig, portfolios, ticksPerBar);
      checkpointSize(rig);
      latency(rig, seconds);
    }
  }

  /** Both jobs catch up on one backlog, in turns, after a round that warms the JVM up. */
  private static void throughput(LiveRig rig, int portfolios, int ticksPerBar) throws Exception {
    int bars = Math.max(FEWEST_BARS, Math.min(MOST_BARS, TIMED_TICKS / ticksPerBar));
    long ticks = (long) bars * ticksPerBar;
    rig.fill("backlog", bars, ticksPerBar);
    double[] counting = new double[ROUNDS];
    double[] allocating = new double[ROUNDS];
    List<Long> read = List.of();
    for (int round = -1; round < ROUNDS; round++) {
      counting[Math.max(0, round)] = rig.count("backlog", bars, ticksPerBar);
      LiveRig.Outcome outcome = rig.allocate("backlog", bars, ticksPerBar);
      allocating[Math.max(0, round)] = outcome.ticksPerSecond();
      read = outcome.read();
    }
    Arrays.sort(counting);
    Arrays.sort(allocating);
    print(
        "throughput over %,d ticks, %,d a bar; median (least to most) of %d:",
        ticks, ticksPerBar, ROUNDS);
    printRates("read, key and count", counting);
    printRates("live", allocating);
    print("  live: the subtasks read %s ticks", read);
    print("  live: %,.0f allocations/s", allocating[ROUNDS / 2] / ticksPerBar * portfolios);
    print("  ratio: %.0f%%", 100 * allocating[ROUNDS / 2] / counting[ROUNDS / 2]);
  }

  private static void printRates(String job, double[] sorted) {
    print(
        "  %s: %,.0f ticks/s (%,.0f to %,.0f)",
        job, sorted[ROUNDS / 2], sorted[0], sorted[ROUNDS - 1]);
  }

  private static void checkpointSize(LiveRig rig) throws Exception {
    for (int bars : new int[] {SHORT_RUN_BARS, 10 * SHORT_RUN_BARS}) {
      rig.fill("bars-" + bars, bars, LiveRig.INSTRUMENTS);
      print(
          "checkpoint after %d bars: %,d bytes",
          bars, rig.allocate("bars-" + bars, bars, LiveRig.INSTRUMENTS).stateBytes());
    }
  }

  private static void latency(LiveRig rig, int seconds) throws Exception {
    // Most of the warm-up takes no waiting.
    printLatencies(
        rig.latencies(WARM_UP_BARS - 5, WARM_UP_BARS, seconds * 1000 / BAR_MILLIS, () -> {}));
  }

  static void printLatencies(long[] millis) {
    print(
        "from a bar's end to its committed allocation, with a checkpoint every %d ms (%,d"
            + " allocations):",
        LiveRig.CHECKPOINT_MILLIS, millis.length);
    print(
        "  p50 %d ms, p99 %d ms, most %d ms",
        millis[millis.length / 2], millis[(int) (0.99 * millis.length)], millis[millis.length - 1]);
  }

  @SuppressWarnings("AnnotateFormatMethod") // The annotation is not on the class path.
  static void print(String format, Object... values) {
    System.out.println(String.format(Locale.ROOT, format, values));
  }
}
