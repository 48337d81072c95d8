package io.streamfolio.report.html;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.streamfolio.live.config.LiveConfig;
import io.streamfolio.live.status.LiveStatus;
import io.streamfolio.live.status.StatusPage;
import io.streamfolio.live.store.Bulletins;
import io.streamfolio.operators.state.Vitals;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

class StatusPageTest {
  private static final String MARKUP = "<script>";

  @RegisterExtension static final Browser BROWSER = new Browser();

  @TempDir Path folder;

  /**
   * What a job of so many portfolios would post. The last has a name and an instrument of markup.
   */
  private ObjectNode status(int portfolios) throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("live.yaml"),
            """
            kafka: {bootstrap: "127.0.0.1:1"}
            topics: {ticks: t, allocations: a, rejected: r}
            checkpoints: {dir: state}
            portfolios: [{name: p, instruments: [A], bar: 1m, strategy: naive}]
            """);
    Bulletins bulletins =
        new Bulletins(
            new org.apache.flink.core.fs.Path(folder.resolve("state/streamfolio-run-1").toUri()));
    ObjectNode roster = Bulletins.JSON.createObjectNode();
    ObjectNode vitals = Bulletins.JSON.createObjectNode();
    for (int n = 1; n <= portfolios; n++) {
      String name = n == portfolios ? MARKUP : "p" + n;
      Map<String, Double> weights = new TreeMap<>(Map.of(n == portfolios ? MARKUP : "A", 0.5));
      IntStream.range(0, 25).forEach(j -> weights.put("S" + j, 0.02));
      roster
          .withArray("members")
          .addObject()
          .put("name", name)
          .put("strategy", "naive")
          .put("bar", "1m");
      vitals
          .withObjectProperty("portfolios")
          .set(
              name,
              Bulletins.JSON.valueToTree(
                  new Vitals(
                      "ok",
                      9,
                      0,
                      0,
                      60_000,
                      120_000,
                      1.25,
                      new float[] {1, 1.1f},
                      weights,
                      false,
                      List.of(),
                      n == portfolios ? List.of(MARKUP) : List.of())));
    }
    bulletins.post("roster", roster);
    bulletins.post("portfolios-0", vitals);
    return LiveStatus.of(LiveConfig.load(file.toString()));
  }

  @Test
  void twoThousandPortfoliosAreShownAsTextAndThePageUpdatesItself() throws IOException {
    AtomicReference<ObjectNode> status = new AtomicReference<>(status(2000));
    try (StatusPage page = new StatusPage(status::get, "127.0.0.1", 0)) {
      BROWSER.open(page.address());
      assertThat(BROWSER.texts("#portfolios button")).hasSize(100).startsWith(MARKUP, "p1");
      assertThat(BROWSER.texts("#weights td:first-child")).startsWith(MARKUP);
      assertThat(BROWSER.text("#problems"))
          .contains("portfolio '<script>' cannot trade its holding of <script>");
      assertThat(BROWSER.texts("body script")).isEmpty();
      BROWSER.find("#filter").sendKeys("p1999");
      assertThat(BROWSER.texts("#portfolios td")).startsWith("p1999", "ok", "1.2500");
      assertThat(BROWSER.text("#detail h2")).isEqualTo("p1999");

      status.set(status.get().deepCopy().put("well", true));
      assertThat(BROWSER.text("#verdict:not(.bad)")).isEqualTo("All is well");
      assertThat(BROWSER.texts("#portfolios button")).containsExactly("p1999");
      // Away from the page, before it finds its server gone.
      BROWSER.load(
          Files.writeString(folder.resolve("blank.html"), "<!doctype html><title>x</title>"));
    }
  }

  @Test
  void itOnlyReadsAndAnswersOnlyToItsOwnName() throws IOException {
    try (StatusPage page = new StatusPage(Bulletins.JSON::createObjectNode, "127.0.0.1", 0)) {
      Map<String, String> answers =
          Map.of(
              "GET /status.json HTTP/1.0\r\nHost: localhost",
              "200",
              "POST / HTTP/1.0\r\nHost: localhost",
              "405",
              "GET / HTTP/1.0\r\nHost: other.example",
              "403",
              "GET /StatusPage.class HTTP/1.0\r\nHost: localhost",
              "404");
      for (Map.Entry<String, String> each : answers.entrySet()) {
        try (Socket socket =
            new Socket(InetAddress.getLoopbackAddress(), URI.create(page.address()).getPort())) {
          socket.getOutputStream().write((each.getKey() + "\r\n\r\n").getBytes(UTF_8));
          assertThat(new String(socket.getInputStream().readNBytes(12), UTF_8))
              .endsWith(each.getValue());
        }
      }
    }
  }
}
