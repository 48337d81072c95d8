package io.streamfolio.benchmarks;

import static io.streamfolio.benchmarks.LiveBenchmark.print;

import io.streamfolio.sandbox.Broker;
import io.streamfolio.sandbox.TemporaryFolder;
import java.io.File;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.logging.LogManager;

/**
 * Many portfolios of {@code r-ewrls} with full windows, on bars of a minute in real time.
 *
 * <p>Arguments, all optional: PORTFOLIOS (10000), MINUTES that are measured (5), INCREMENTAL
 * (auto).
 */
public final class ScaleBenchmark {
  private static final int WINDOW = 250;

  /** For the job to catch up with the bars that fill the windows. */
  private static final int SETTLING_MINUTES = 4;

  /** Every file of the state that there has been, with its size. */
  private static final Map<File, Long> SIZES = new ConcurrentHashMap<>();

  private ScaleBenchmark() {}

  public static void main(String[] args) throws Exception {
    LogManager.getLogManager().reset();
    int portfolios = args.length > 0 ? Integer.parseInt(args[0]) : 10_000;
    int minutes = args.length > 1 ? Integer.parseInt(args[1]) : 5;
    LiveRig.Desk desk =
        new LiveRig.Desk(portfolios, "r-ewrls", 60_000, WINDOW, args.length > 2 ? args[2] : "auto");
    ScheduledExecutorService watch = Executors.newSingleThreadScheduledExecutor();
    try (TemporaryFolder scratch = new TemporaryFolder();
        Broker broker =
            Broker.start(scratch.folder(), 0, Map.of("num.partitions", "" + LiveRig.PARTITIONS))) {
      LiveRig rig = new LiveRig(broker.bootstrap(), scratch.folder(), desk);
      // A file lasts for at least three checkpoints.
      var unused =
          watch.scheduleWithFixedDelay(
              () -> look(rig.state().toFile()), 0, 500, TimeUnit.MILLISECONDS);
      List<long[]> marks = new ArrayList<>();
      long[] latencies =
          rig.latencies(
              WINDOW, SETTLING_MINUTES, minutes, () -> marks.add(mark(rig, !marks.isEmpty())));
      long[] start = marks.get(0);
      long[] end = marks.get(1);
      double passed = (double) (end[0] - start[0]) / 60_000;
      print("%s, over %.1f minutes:", desk, passed);
      print(
          "  %.0f checkpoints and %,.0f MB a minute",
          (double) (end[1] - start[1]) / passed, (double) (end[2] - start[2]) / 1e6 / passed);
      print("  heap after a collection, with the broker's: %,.0f MB", (double) end[3] / 1e6);
      LiveBenchmark.printLatencies(latencies);
    } finally {
      watch.shutdownNow();
    }
    // Flink's changelog leaves a thread behind.
    System.exit(0);
  }

  /** The time, the checkpoints and their bytes so far, and the heap in use. */
  private static long[] mark(LiveRig rig, boolean collect) {
    long now = System.currentTimeMillis();
    look(rig.state().toFile());
    long checkpoints =
        SIZES.keySet().stream().filter(file -> file.getName().equals("_metadata")).count();
    long bytes = SIZES.values().stream().mapToLong(Long::longValue).sum();
    if (collect) {
      ManagementFactory.getMemoryMXBean().gc();
    }
    return new long[] {
      now, checkpoints, bytes, ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed()
    };
  }

  private static void look(File folder) {
    File[] children = folder.listFiles();
    for (File child : children == null ? new File[0] : children) {
      if (child.isDirectory()) {
        look(child);
      } else if (!folder.getName().equals("status") && !child.getName().contains("inprogress")) {
        SIZES.merge(child, child.length(), Math::max);
      }
    }
  }
}
