package io.streamfolio.live.status;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.streamfolio.input.option.Findings;
import io.streamfolio.live.config.LiveConfig;
import io.streamfolio.live.store.Bulletins;
import io.streamfolio.live.wire.Results;
import java.io.IOException;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/** Gathers how a job stands, as the JSON that {@code status --json} prints. */
public final class LiveStatus {
  private static final int REJECTIONS = 20;
  private static final int NAMED = 5;

  /**
   * A job that has completed no checkpoint for so many intervals, and so many seconds, is not
   * committing.
   */
  private static final int INTERVALS = 5;

  private static final long LEAST_MILLIS = 10_000;

  private final LiveConfig config;
  private final ObjectNode status = Bulletins.JSON.createObjectNode().put("well", false);
  private final ArrayNode problems = status.putArray("problems");

  private LiveStatus(LiveConfig config) {
    this.config = config;
  }

  public static ObjectNode of(LiveConfig config) throws IOException {
    LiveStatus gathering = new LiveStatus(config);
    gathering.gather();
    return gathering.status.put("well", gathering.problems.isEmpty());
  }

  /** Whether a job's own bulletin shows it to be taking checkpoints. */
  public static boolean isCommitting(JsonNode job) {
    return job.path("running").asBoolean()
        && System.currentTimeMillis() - job.path("checkpointed").asLong()
            <= Math.max(LEAST_MILLIS, INTERVALS * job.path("checkpointMillis").asLong());
  }

  private void gather() throws IOException {
    Bulletins bulletins =
        Bulletins.latest(config.directory).orElse(new Bulletins(config.directory));
    JsonNode job = bulletins.read("job");
    JsonNode outbox = bulletins.read("outbox");
    status.put("time", Instant.now().truncatedTo(ChronoUnit.SECONDS).toString());
    describe(job, outbox);
    Map<String, JsonNode> vitals = new HashMap<>();
    bulletins
        .readAll("portfolios-")
        .forEach(
            each ->
                each.path("portfolios")
                    .properties()
                    .forEach(own -> vitals.put(own.getKey(), own.getValue())));
    ArrayNode portfolios = status.putArray("portfolios");
    for (JsonNode member : bulletins.read("roster").path("members")) {
      describe(
          member,
          vitals.getOrDefault(member.path("name").asText(), Bulletins.JSON.missingNode()),
          job,
          outbox,
          portfolios.addObject());
    }
    rejections(status.putArray("rejections"));
  }

  private void describe(JsonNode job, JsonNode outbox) {
    boolean running = isCommitting(job);
    status
        .putObject("job")
        .put("id", job.path("id").asText(null))
        .put("running", running)
        .put("committing", running && !outbox.hasNonNull("trouble"))
        .put("lastCheckpoint", time(job.path("checkpointed")))
        .put("lastTick", time(job.path("lastTick")))
        .put("unreadOffsets", job.path("unread").asLong());
    if (job.isMissingNode()) {
      problems.add(
          "no job has completed a checkpoint in "
              + LiveConfig.name(config.directory)
              + "; start it with live");
    } else if (!running) {
      problems.add(
          (job.path("running").asBoolean()
                  ? "the job has died or is stuck"
                  : "the job is not running")
              + "; its last checkpoint was at "
              + time(job.path("checkpointed")));
    }
    if (running && job.hasNonNull("kafka")) {
      problems.add("the job has lost Kafka: " + job.path("kafka").asText());
    }
    if (running && outbox.hasNonNull("trouble")) {
      problems.add("the job cannot publish: " + outbox.path("trouble").asText());
    }
  }

  private void describe(
      JsonNode member, JsonNode vitals, JsonNode job, JsonNode outbox, ObjectNode json) {
    String name = member.path("name").asText();
    long training = vitals.path("training").asLong(member.path("training").asLong());
    String state =
        member.path("missing").asBoolean()
            ? "missing"
            : texts(outbox.path("failed")).contains(name)
                ? "failed"
                : vitals.path("status").asText("ok");
    boolean learning =
        time(vitals.path("lastBar")) == null || vitals.path("rows").asLong() < training;
    long sequence = outbox.path("sequences").path(name).asLong(-1);
    json.put("name", name).put("status", state.equals("ok") && learning ? "training" : state);
    Stream.of("strategy", "bar", "configuration")
        .forEach(field -> json.set(field, member.get(field)));
    json.put("rows", vitals.path("rows").asLong())
        .put("training", training)
        .put("lastBar", time(vitals.path("lastBar")))
        .put("lastAllocation", time(vitals.path("lastDecision")))
        .put("sequence", sequence < 0 ? null : sequence)
        .put("nextDecision", time(vitals.path("nextDecision")))
        .put("wealth", vitals.path("wealth").isNumber() ? vitals.path("wealth").asDouble() : null)
        .put("realPositions", vitals.path("realPositions").asBoolean());
    Stream.of("wealths", "silent", "frozen")
        .forEach(
            field -> json.set(field, vitals.has(field) ? vitals.get(field) : json.arrayNode()));
    json.set("weights", vitals.has("weights") ? vitals.get("weights") : json.objectNode());
    ObjectNode unseen = json.putObject("neverSeen");
    texts(member.path("instruments")).stream()
        .filter(job.path("unseen")::has)
        .forEach(symbol -> unseen.set(symbol, job.path("unseen").get(symbol)));
    ArrayNode own = json.putArray("problems");
    for (String problem : problems(state, vitals, unseen)) {
      own.add(problem);
      problems.add("portfolio '%s' %s".formatted(name, problem));
    }
  }

  private static List<String> problems(String state, JsonNode vitals, ObjectNode unseen) {
    List<String> found = new ArrayList<>();
    switch (state) {
      case "ok" -> {}
      case "missing" -> {
        return List.of(
            "is missing from the configuration; put it back, or list it under 'retired'");
      }
      case "halted" -> found.add("is halted");
      default -> found.add("has the status " + state + "; do not trade it");
    }
    if (vitals.path("feedSilent").asBoolean()) {
      found.add("has had no bar for too long, while its market is open");
    }
    if (vitals.path("overdue").asBoolean()) {
      found.add("is overdue with its decision of " + time(vitals.path("nextDecision")));
    }
    if (!vitals.path("frozen").isEmpty()) {
      found.add(
          "cannot trade its holding of " + Findings.some(texts(vitals.path("frozen")), NAMED));
    }
    if (!unseen.isEmpty()) {
      found.add(
          "has never had a tick of "
              + Findings.some(
                  unseen.properties().stream()
                      .map(
                          each ->
                              each.getKey()
                                  + (each.getValue().asText().isEmpty()
                                      ? ""
                                      : " (the nearest seen is " + each.getValue().asText() + ")"))
                      .toList(),
                  NAMED));
    }
    return found;
  }

  /** Newest first. */
  private void rejections(ArrayNode json) {
    List<ConsumerRecord<byte[], byte[]>> records;
    try {
      records = TopicEnd.read(config.connection, config.rejected, 2 * REJECTIONS);
    } catch (IOException e) {
      problems.add(e.getMessage());
      return;
    }
    for (int at = records.size() - 1; at >= 0 && json.size() < REJECTIONS; at--) {
      try {
        JsonNode read = Bulletins.JSON.readTree(Results.json(records.get(at).value(), true));
        json.addObject()
            .put(
                "time",
                Instant.ofEpochMilli(records.get(at).timestamp())
                    .truncatedTo(ChronoUnit.SECONDS)
                    .toString())
            .put("reason", read.path("reason").asText())
            .put("portfolio", read.path("portfolio").asText(null))
            .put("detail", read.path("detail").asText());
      } catch (IOException e) {
        // Another program wrote it.
      }
    }
  }

  static List<String> texts(JsonNode array) {
    List<String> texts = new ArrayList<>();
    array.forEach(item -> texts.add(item.asText()));
    return texts;
  }

  /** The least numbers stand for no time. */
  private static @Nullable String time(JsonNode millis) {
    return millis.isNumber() && millis.asLong() > Long.MIN_VALUE / 8
        ? Instant.ofEpochMilli(millis.asLong()).toString()
        : null;
  }
}
