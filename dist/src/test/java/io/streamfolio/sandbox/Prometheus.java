package io.streamfolio.sandbox;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;

/**
 * A real Prometheus with the rules of {@code k8s/monitoring.yaml} twice: as they are, and with
 * every duration cut to a twentieth, so that they fire within a test.
 */
final class Prometheus implements AutoCloseable {
  static final int SECONDS_FOR_A_MINUTE = 3;

  private static final String ADDRESS = "127.0.0.1:9090";
  private static final String PREFIX = "Streamfolio";
  private static final String HURRIED = "Hurried";

  private final Path folder;
  private final Program program;

  /** Scrapes the first two ports of the production profile's range. */
  Prometheus(Path folder) throws Exception {
    this.folder = Files.createDirectories(folder);
    Files.writeString(
        folder.resolve("prometheus.yml"),
        """
        global: {scrape_interval: 1s, evaluation_interval: 1s}
        rule_files: ["*.yaml"]
        scrape_configs:
          - job_name: pods
            static_configs:
              - {targets: ["127.0.0.1:9249", "127.0.0.1:9250"], labels: {app: %s}}
        """
            .formatted(NativeDeployment.NAME));
    program =
        new Program(
            folder,
            "prometheus",
            Map.of(),
            Installed.program("prometheus"),
            "--web.listen-address=" + ADDRESS,
            "--web.enable-lifecycle");
  }

  /** Call it once there are metrics: the first scrape takes longer than a hurried rule waits. */
  void loadRules() throws IOException, InterruptedException {
    String rules = rules().toString();
    Files.writeString(folder.resolve("rules.yaml"), rules);
    Files.writeString(
        folder.resolve("hurried.yaml"),
        Pattern.compile("\\b(\\d+)m\\b")
            .matcher(rules.replace(PREFIX, HURRIED))
            .replaceAll(
                minutes -> Integer.parseInt(minutes.group(1)) * SECONDS_FOR_A_MINUTE + "s"));
    URI reload = URI.create("http://" + ADDRESS + "/-/reload");
    HttpResponse<String> answer =
        HttpClient.newHttpClient()
            .send(
                HttpRequest.newBuilder(reload).POST(BodyPublishers.noBody()).build(),
                BodyHandlers.ofString());
    assertThat(answer.statusCode()).as(answer.body()).isEqualTo(200);
  }

  private static JsonNode rules() throws IOException {
    return Manifests.read("monitoring.yaml", "PrometheusRule").get("spec");
  }

  /** The names of all alerts, without their common start. */
  static List<String> alerts() throws IOException {
    return rules().findValuesAsText("alert").stream()
        .map(name -> name.replace(PREFIX, ""))
        .toList();
  }

  private static JsonNode get(String path) throws IOException {
    return new Jobs(ADDRESS).get("/api/v1/" + path).get("data");
  }

  /** Whether the last evaluation of each rule, of either kind, was {@code ok}. */
  List<String> health() throws IOException {
    return get("rules").findValuesAsText("health");
  }

  JsonNode query(String expression) throws IOException {
    return get("query?query=" + URLEncoder.encode(expression, UTF_8)).get("result");
  }

  /** Waits until an expression has a result. */
  void await(String expression) throws Exception {
    program.await(expression, () -> !query(expression).isEmpty());
  }

  /** Selects the hurried alerts that fire and whose names match. */
  static String firing(String names) {
    return "ALERTS{alertname=~'%s(%s)', alertstate='firing'}".formatted(HURRIED, names);
  }

  /** Those that have fired at any time. */
  Set<String> fired() throws IOException {
    Set<String> names = new TreeSet<>();
    query("count_over_time(" + firing(".+") + "[1h])")
        .findValuesAsText("alertname")
        .forEach(name -> names.add(name.replace(HURRIED, "")));
    return names;
  }

  @Override
  public void close() {
    program.close();
  }
}
