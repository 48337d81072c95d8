package io.streamfolio.live.job;

import io.streamfolio.BadInputException;
import io.streamfolio.live.config.LiveConfig;
import java.time.Duration;
import java.util.function.Consumer;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.JobManagerOptions;
import org.apache.flink.configuration.ReadableConfig;
import org.apache.flink.configuration.StateChangelogOptions;
import org.apache.flink.configuration.StateRecoveryOptions;
import org.apache.flink.core.execution.RecoveryClaimMode;
import org.apache.flink.core.fs.Path;

/** Flink's changelog, with which a checkpoint writes only the state that has changed. */
public final class Changelog {
  private static final String ON_FILES = "filesystem";
  private static final String FILES = "state.changelog.dstl.dfs.";

  /** All state is written after so many checkpoints, which bounds what a restore has to replay. */
  private static final int CHECKPOINTS_BETWEEN = 300;

  private static final long MOST_MILLIS_BETWEEN = 600_000;

  private Changelog() {}

  /** What a TaskManager has to be started with, as a job cannot bring it along. */
  public static Configuration storage(Path folder) {
    Configuration storage =
        new Configuration().set(StateChangelogOptions.STATE_CHANGE_LOG_STORAGE, ON_FILES);
    storage.setString(FILES + "base-path", folder.toString());
    // Flink's own second is too short for the state of thousands of portfolios at once.
    storage.setString(FILES + "upload.timeout", "1min");
    return storage;
  }

  /**
   * Whether a job is to use it.
   *
   * @throws BadInputException if it has to, and the cluster has no place for it
   */
  static boolean isUsed(LiveConfig config, ReadableConfig cluster, Consumer<String> say) {
    boolean wanted = config.incremental.orElseGet(() -> pays(config));
    // See JobStart.fixedParallelism.
    boolean rescales =
        cluster.get(JobManagerOptions.SCHEDULER) == JobManagerOptions.SchedulerType.Adaptive
            || cluster.getOptional(JobManagerOptions.SCHEDULER_MODE).isPresent();
    if (!wanted
        || (!rescales
            && cluster.get(StateChangelogOptions.STATE_CHANGE_LOG_STORAGE).equals(ON_FILES))) {
      return wanted;
    }
    String remedy =
        rescales
            ? "use Flink's default scheduler, which never rescales a running job"
            : "set 'state.changelog.storage: filesystem' and '"
                + FILES
                + "base-path' in the cluster's configuration";
    if (config.incremental.isPresent()) {
      throw new BadInputException("this cluster cannot take incremental checkpoints; " + remedy);
    }
    say.accept(
        "warning: every checkpoint will write all portfolios whole; to write only changes, "
            + remedy);
    return false;
  }

  /**
   * From about a megabyte that most checkpoints find unchanged. Whole checkpoints share no files,
   * and so are sturdier.
   */
  private static boolean pays(LiveConfig config) {
    return config.portfolios.stream()
            .filter(each -> each.barMillis() >= 3 * config.checkpointMillis)
            .mapToInt(each -> each.definition().instruments().size())
            .sum()
        >= 500;
  }

  /**
   * Neither mode lets Flink delete what a job is restored from, and the changelog knows only the
   * older one.
   */
  @SuppressWarnings("deprecation")
  static Configuration settings(boolean used, long checkpointMillis) {
    return new Configuration()
        .set(StateChangelogOptions.ENABLE_STATE_CHANGE_LOG, used)
        .set(
            StateChangelogOptions.PERIODIC_MATERIALIZATION_INTERVAL,
            Duration.ofMillis(
                Math.min(MOST_MILLIS_BETWEEN, CHECKPOINTS_BETWEEN * checkpointMillis)))
        .set(
            StateRecoveryOptions.RESTORE_MODE,
            used ? RecoveryClaimMode.LEGACY : RecoveryClaimMode.NO_CLAIM);
  }
}
