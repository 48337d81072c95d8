package io.streamfolio.live.run;

import static java.util.concurrent.TimeUnit.SECONDS;

import io.streamfolio.accounting.OptionKey;
import io.streamfolio.input.cell.Durations;
import io.streamfolio.live.config.Change;
import io.streamfolio.live.config.LiveConfig;
import io.streamfolio.live.config.LivePortfolio;
import io.streamfolio.live.config.Rights;
import io.streamfolio.live.config.Roster;
import io.streamfolio.live.job.Histories;
import io.streamfolio.live.job.LiveJob;
import io.streamfolio.live.job.StagedHistory;
import io.streamfolio.live.store.JobStart;
import io.streamfolio.live.store.StateDirectory;
import io.streamfolio.live.store.StoredRoster;
import io.streamfolio.market.calendar.Period;
import io.streamfolio.operators.Definition;
import io.streamfolio.pipeline.engine.Engine;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.function.Consumer;
import org.apache.flink.configuration.CoreOptions;
import org.apache.flink.configuration.ReadableConfig;
import org.apache.flink.core.execution.JobClient;
import org.apache.flink.core.execution.SavepointFormatType;
import org.apache.flink.core.fs.Path;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.jspecify.annotations.Nullable;

/**
 * How a job is to be started.
 *
 * @param parallelism how many subtasks share the portfolios, at most
 * @param savepoint to resume from, in place of the newest checkpoint
 * @param republish whether to publish though the topic has allocations from other state
 */
public record Launch(int parallelism, @Nullable String savepoint, boolean republish) {
  private static final int MOST_LISTED = 20;
  private static final int NOTICE_DAYS = 60;
  private static final long RETRY_SECONDS = 2;

  int slots(LiveConfig config, JobStart start) throws IOException {
    return start.fixedParallelism().orElse(wantedSlots(config));
  }

  private int wantedSlots(LiveConfig config) {
    return Math.min(parallelism, config.portfolios.size());
  }

  /**
   * Checks the broker. A job that has run before waits out an outage; for a new one, a mistake is
   * the likelier cause.
   *
   * @return false if it was told to stop first
   */
  boolean awaitKafka(
      LiveConfig config, StateDirectory directory, CountDownLatch stop, Consumer<String> say)
      throws IOException, InterruptedException {
    boolean patient = savepoint != null || directory.jobName().isPresent();
    Set<String> said = new HashSet<>();
    do {
      try {
        Rights.require(config);
        var unused = config.resultFraming();
        return true;
      } catch (IOException outage) {
        if (!patient) {
          throw outage;
        } else if (said.add(String.valueOf(outage.getMessage()))) {
          say.accept("warning: waiting to resume, as " + outage.getMessage());
        }
      }
    } while (!stop.await(RETRY_SECONDS, SECONDS));
    return false;
  }

  /** Stages the histories and starts the job. */
  JobClient submit(
      LiveConfig config, Engine engine, ReadableConfig flink, JobStart start, Consumer<String> say)
      throws IOException {
    LiveJob graph = LiveJob.prepare(config, start, flink, republish, say);
    config.warnings.forEach(warning -> say.accept("warning: " + warning));
    long soon = Period.day(System.currentTimeMillis()) + NOTICE_DAYS;
    config.portfolios.stream()
        .flatMap(each -> each.rules().grid().calendars().stream())
        .distinct()
        .filter(calendar -> !calendar.knows(soon))
        .forEach(
            calendar ->
                say.accept(
                    "warning: a tick of a later date will be rejected, as "
                        + calendar.describeRange()));
    config.portfolios.stream()
        .limit(MOST_LISTED)
        .forEach(each -> say.accept(describe(each, graph.histories())));
    if (config.portfolios.size() > MOST_LISTED) {
      say.accept("... and " + (config.portfolios.size() - MOST_LISTED) + " more portfolios");
    }
    Path checkpoint = start.resumeFrom();
    say.accept(
        checkpoint == null
            ? "Starting afresh, with checkpoints in " + LiveConfig.name(config.directory)
            : "Resuming from " + LiveConfig.name(checkpoint));
    try {
      if (checkpoint != null) {
        changes(config, checkpoint).stream()
            .filter(
                change -> change.kind() != Change.Kind.STOPS && change.kind() != Change.Kind.STAYS)
            .limit(MOST_LISTED)
            .forEach(change -> Change.describe(List.of(change)).forEach(say));
      }
    } catch (IOException | RuntimeException e) {
      // The job is the one to judge its state, and to warn of what is missing.
    }
    int slots = slots(config, start);
    if (slots != wantedSlots(config)) {
      say.accept(
          "The parallelism stays %d, as in that incremental checkpoint; to change it, stop the job and start it again"
              .formatted(slots));
    }
    StreamExecutionEnvironment env =
        engine.environment(graph.settings().set(CoreOptions.DEFAULT_PARALLELISM, slots));
    graph.build(env);
    return engine.submit(env, start.jobName());
  }

  private static List<Change> changes(LiveConfig config, Path checkpoint) throws IOException {
    Roster roster = StoredRoster.read(checkpoint);
    roster.requireTopic(config.ticks);
    return Change.between(roster, config.portfolios, config.retired, true);
  }

  /** What a start would change, a line each. This changes nothing, and needs no broker. */
  public List<String> check(LiveConfig config, Consumer<String> say) throws IOException {
    config.warnings.forEach(warning -> say.accept("warning: " + warning));
    try (StateDirectory directory = StateDirectory.shared(config.directory, false)) {
      for (int attempt = 1; ; attempt++) {
        try {
          Optional<Path> checkpoint = directory.resumable(savepoint, say);
          List<Change> changes =
              checkpoint.isPresent()
                  ? changes(config, checkpoint.get())
                  : Change.between(
                      Roster.of(config.ticks, "", List.of()), config.portfolios, Set.of(), true);
          Histories.check(changes, say);
          return Change.describe(changes);
        } catch (FileNotFoundException replaced) {
          // A running job has gone on to a later checkpoint.
          if (attempt == MOST_LISTED) {
            throw replaced;
          }
        }
      }
    }
  }

  private static String describe(LivePortfolio portfolio, Histories histories) {
    Definition definition = portfolio.definition();
    StagedHistory history = histories.staged().get(portfolio.name());
    String past =
        history != null
            ? ", %d bars of history up to %s"
                .formatted(history.bars(), Instant.ofEpochMilli(history.end()))
            : histories.unreadable().containsKey(portfolio.name()) ? ", no readable history" : "";
    return "%s: %s on %d instruments, %s bars, training %d, rebalance %s, periods-per-year %s%s%s"
        .formatted(
            portfolio.name(),
            definition.strategy(),
            definition.instruments().size(),
            Durations.format(portfolio.bar()),
            definition.terms().training(),
            definition.terms().text(OptionKey.REBALANCE),
            definition.terms().text(OptionKey.PERIODS_PER_YEAR),
            portfolio.assumedYear() ? " (assumed)" : "",
            past);
  }

  /**
   * Stops a job without draining: open bars stay in the state, to be filled after the next start.
   * Flink deletes the checkpoints then, so a first savepoint stands in for them.
   */
  static CompletableFuture<String> stop(JobClient job, Path folder, SavepointFormatType format) {
    return job.triggerSavepoint(folder.toString(), format)
        .thenCompose(spare -> job.stopWithSavepoint(false, folder.toString(), format));
  }
}
