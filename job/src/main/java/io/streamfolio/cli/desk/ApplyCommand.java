package io.streamfolio.cli.desk;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.streamfolio.BadInputException;
import io.streamfolio.cli.options.LiveOptions;
import io.streamfolio.live.config.LiveConfig;
import io.streamfolio.live.config.LivePortfolio;
import io.streamfolio.live.run.Launch;
import io.streamfolio.live.status.LiveStatus;
import io.streamfolio.live.store.Bulletins;
import io.streamfolio.live.store.StateDirectory;
import io.streamfolio.live.tools.EventSender;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** Waits for the job's answer, if the job is running. */
@Command(
    name = "apply",
    description =
        "Give a running live job the portfolios of a configuration. Its other settings need a"
            + " restart.")
public final class ApplyCommand implements Callable<Integer> {
  private static final long POLL_MILLIS = 100;

  @Spec CommandSpec spec;
  @Mixin LiveOptions options;

  @CommandLine.Option(
      names = "--time",
      paramLabel = "TIME",
      description =
          "From the first bar that starts then or later (default: the bar after the newest tick)")
  @Nullable String time;

  @Override
  public Integer call() throws IOException, InterruptedException {
    LiveConfig config = options.load();
    PrintWriter err = spec.commandLine().getErr();
    String job;
    try (StateDirectory directory = StateDirectory.shared(config.directory, false)) {
      job =
          directory
              .jobId()
              .orElseThrow(
                  () ->
                      new BadInputException(
                          "no job has run in %s; start it with live"
                              .formatted(LiveConfig.name(config.directory))));
    }
    // This refuses what the job would, such as a faulty history, before anything is sent.
    var unused = new Launch(1, null, false).check(config, err::println);
    String id = UUID.randomUUID().toString();
    ObjectNode event =
        Bulletins.JSON
            .createObjectNode()
            .put("kind", "apply")
            .put("id", id)
            .put("job", job)
            .put("file", config.file.toString());
    config.portfolios.stream()
        .map(LivePortfolio::source)
        .forEach(event.putArray("portfolios")::add);
    config.retired.forEach(event.putArray("retired")::add);
    EventSender sender = new EventSender(config);
    sender.send(SendCommand.checked(sender.timed(event, time)));
    Optional<JsonNode> outcome = await(config, id);
    if (outcome.isEmpty()) {
      err.println(
          "warning: the job has not answered. The changes wait in the topic, and are made once it"
              + " reads them; it must have been started with that topic");
      return 1;
    } else if (outcome.get().path("refused").asBoolean()) {
      throw new BadInputException(outcome.get().path("lines").path(0).asText());
    }
    PrintWriter out = spec.commandLine().getOut();
    outcome.get().path("lines").forEach(line -> out.println(line.asText()));
    out.println(
        outcome.get().path("lines").isEmpty()
            ? "Nothing changes."
            : "Applied, from " + (time == null ? "the next bar." : time + "."));
    return 0;
  }

  private static Optional<JsonNode> await(LiveConfig config, String id)
      throws IOException, InterruptedException {
    long start = System.currentTimeMillis();
    // A job that has only just started has no bulletin yet.
    long least = 5000 + 2 * config.checkpointMillis;
    for (long waited = 0; waited < 12 * least; waited = System.currentTimeMillis() - start) {
      Bulletins bulletins =
          Bulletins.latest(config.directory).orElse(new Bulletins(config.directory));
      for (JsonNode outcome : bulletins.read("roster").path("applied")) {
        if (outcome.path("id").asText().equals(id)) {
          return Optional.of(outcome);
        }
      }
      if (waited > least && !LiveStatus.isCommitting(bulletins.read("job"))) {
        break;
      }
      Thread.sleep(POLL_MILLIS);
    }
    return Optional.empty();
  }
}
