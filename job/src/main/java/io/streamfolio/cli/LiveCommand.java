package io.streamfolio.cli;

import static java.util.Objects.requireNonNullElse;

import io.streamfolio.BadInputException;
import io.streamfolio.cli.console.Interrupts;
import io.streamfolio.cli.options.LiveOptions;
import io.streamfolio.live.config.LiveConfig;
import io.streamfolio.live.run.ClusterRun;
import io.streamfolio.live.run.Launch;
import io.streamfolio.live.run.LiveRun;
import io.streamfolio.pipeline.engine.Cluster;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import java.util.function.Consumer;
import org.apache.flink.configuration.DeploymentOptions;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(name = "live", description = "Turn ticks on Kafka into allocations, until interrupted.")
final class LiveCommand implements Callable<Integer> {
  private static final int MOST_SUBTASKS = 720;

  @Spec CommandSpec spec;
  @Mixin LiveOptions options;

  @Option(
      names = "--parallelism",
      paramLabel = "N",
      description =
          "How many subtasks share the portfolios (default: one for each core, or free slot)")
  @Nullable Integer parallelism;

  @Option(
      names = "--from-savepoint",
      paramLabel = "DIR",
      description = "Resume from this savepoint (default: the newest state in checkpoints.dir)")
  @Nullable String savepoint;

  @Option(
      names = "--republish",
      description =
          "Start even if the topic has allocations of these portfolios from other state;"
              + " consumers then see their sequence repeat")
  boolean republish;

  @Option(
      names = "--cluster",
      paramLabel = "HOST:PORT",
      description = "Run on this Flink cluster (default: in this process)")
  @Nullable String address;

  @Option(names = "--detach", description = "With --cluster: return once the job is running")
  boolean detach;

  @Option(names = "--stop", description = "With --cluster: stop the running job with a savepoint")
  boolean stop;

  @Option(names = "--check", description = "Print what a start would change, and change nothing")
  boolean check;

  @Override
  public Integer call() throws Exception {
    checkFlags();
    LiveConfig config = options.load();
    Consumer<String> say = spec.commandLine().getErr()::println;
    if (check) {
      List<String> changes = new Launch(1, savepoint, republish).check(config, say);
      (changes.isEmpty() ? List.of("A start would change nothing.") : changes)
          .forEach(spec.commandLine().getOut()::println);
      return 0;
    }
    Optional<Cluster> cluster = Cluster.find(address);
    if (cluster.isPresent()) {
      runOn(cluster.get(), config, say);
      return 0;
    }

    int subtasks = requireNonNullElse(parallelism, Runtime.getRuntime().availableProcessors());
    try (Interrupts interrupts = new Interrupts()) {
      LiveRun.run(config, new Launch(subtasks, savepoint, republish), interrupts.stop(), say);
    }
    return 0;
  }

  private void checkFlags() {
    if (parallelism != null && (parallelism < 1 || parallelism > MOST_SUBTASKS)) {
      throw new BadInputException(
          "--parallelism cannot be " + parallelism + "; give 1 to " + MOST_SUBTASKS);
    }
    if (address == null && (detach || stop)) {
      throw new BadInputException(
          (stop ? "--stop" : "--detach") + " is for a job on a cluster; add --cluster HOST:PORT");
    }
    if (stop && (detach || republish || savepoint != null || parallelism != null)) {
      throw new BadInputException("--stop starts nothing; give it with --cluster alone");
    }
  }

  private void runOn(Cluster cluster, LiveConfig config, Consumer<String> say) throws Exception {
    if (stop) {
      ClusterRun.find(config, cluster, say).stop();
      return;
    }
    int subtasks =
        requireNonNullElse(parallelism, Math.min(MOST_SUBTASKS, cluster.defaultParallelism()));
    ClusterRun run =
        ClusterRun.start(config, cluster, new Launch(subtasks, savepoint, republish), say);
    if (address != null) {
      say.accept("Flink's own page is at " + (address.contains("://") ? "" : "http://") + address);
    }
    if (detach) {
      run.awaitReady("--stop in place of --detach stops it.");
    } else if (address != null) {
      try (Interrupts interrupts = new Interrupts()) {
        run.follow(interrupts.stop(), "Ctrl-C stops it with a savepoint.");
      }
    } else if (!cluster.isApplication()
        && cluster.configuration().get(DeploymentOptions.ATTACHED)) {
      // Signals belong to Flink's client.
      run.follow(new CountDownLatch(1), "Ctrl-C leaves it running; flink stop ends it.");
    }
  }
}
