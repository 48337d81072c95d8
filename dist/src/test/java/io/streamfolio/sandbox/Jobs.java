package io.streamfolio.sandbox;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.Callable;

/** What a cluster's REST endpoint says of its jobs. */
record Jobs(String address) {
  /** Starts fast at some cost in speed, and misses a dead TaskManager soon. */
  static final Map<String, String> NIMBLE =
      Map.of(
          "env.java.opts.all",
          "--add-opens=java.base/java.util=ALL-UNNAMED -XX:TieredStopAtLevel=1 -XX:+UseSerialGC",
          "heartbeat.interval",
          "300ms");

  /** The sandbox's profile. The vector module is left out, so the plain kernels run. */
  static Map<String, String> profile() {
    Map<String, String> profile = new HashMap<>(LocalCluster.profile());
    profile.putAll(NIMBLE);
    profile.remove("env.java.opts.taskmanager");
    profile.put("execution.checkpointing.interval", "500ms");
    return profile;
  }

  String page(String path) throws IOException {
    try (InputStream in = URI.create("http://" + address + path).toURL().openStream()) {
      return new String(in.readAllBytes(), UTF_8);
    }
  }

  JsonNode get(String path) throws IOException {
    return new ObjectMapper().readTree(page(path));
  }

  /** Waits for a job to run, and gives its id. */
  String awaitRunning() throws Exception {
    while (true) {
      for (JsonNode job : get("/jobs").get("jobs")) {
        if (job.get("status").asText().equals("RUNNING")) {
          return job.get("id").asText();
        }
      }
      Thread.sleep(50);
    }
  }

  String state(String job) throws IOException {
    return get("/jobs/" + job + "/status").get("status").asText();
  }

  /** How many checkpoints are {@code completed}, or how often one was {@code restored}. */
  int checkpoints(String job, String count) throws IOException {
    return get("/jobs/" + job + "/checkpoints").get("counts").get(count).asInt();
  }

  static void await(Callable<Boolean> condition) throws Exception {
    while (!condition.call()) {
      Thread.sleep(50);
    }
  }
}
