package io.streamfolio.live.status;

import com.fasterxml.jackson.databind.JsonNode;
import io.streamfolio.input.option.Findings;
import io.streamfolio.report.files.ComparisonTable;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** Prints a {@link LiveStatus} for a person. */
public final class StatusText {
  private static final int MOST_LINES = 50;
  private static final int REJECTIONS = 5;

  private StatusText() {}

  public static void print(JsonNode status, PrintWriter out) {
    JsonNode job = status.path("job");
    out.printf(
        "The job is %s. Last checkpoint %s, last tick %s.%n",
        job.path("committing").asBoolean()
            ? "running and committing"
            : job.path("running").asBoolean() ? "running, but not committing" : "not running",
        cell(job.path("lastCheckpoint")),
        cell(job.path("lastTick")));
    List<JsonNode> portfolios = new ArrayList<>();
    status.path("portfolios").forEach(portfolios::add);
    portfolios.sort(Comparator.comparing(each -> each.path("problems").isEmpty()));
    if (!portfolios.isEmpty()) {
      out.println();
      ComparisonTable.align(
          Stream.concat(
                  Stream.of(
                      List.of(
                          "Portfolio",
                          "Status",
                          "Last bar",
                          "Last allocation",
                          "Sequence",
                          "Next decision",
                          "Wealth",
                          "Silent")),
                  portfolios.stream().limit(MOST_LINES).map(StatusText::row))
              .toList(),
          out);
    }
    more(portfolios.size(), out);
    JsonNode rejections = status.path("rejections");
    for (int at = 0; at < Math.min(REJECTIONS, rejections.size()); at++) {
      out.printf(
          "%s  %s %s: %s%n",
          at == 0 ? "\nRecent rejections:\n" : "",
          cell(rejections.get(at).path("time")),
          cell(rejections.get(at).path("reason")),
          cell(rejections.get(at).path("detail")));
    }
    out.println(status.path("well").asBoolean() ? "\nAll is well." : "\nProblems:");
    LiveStatus.texts(status.path("problems")).stream()
        .limit(MOST_LINES)
        .forEach(problem -> out.println("  " + safe(problem)));
    more(status.path("problems").size(), out);
  }

  private static void more(int count, PrintWriter out) {
    if (count > MOST_LINES) {
      out.println("... and " + (count - MOST_LINES) + " more; --json has them all");
    }
  }

  private static List<String> row(JsonNode own) {
    String status = own.path("status").asText();
    return List.of(
        cell(own.path("name")),
        status.equals("training")
            ? "training " + own.path("rows") + "/" + own.path("training")
            : status,
        cell(own.path("lastBar")),
        cell(own.path("lastAllocation")),
        cell(own.path("sequence")),
        cell(own.path("nextDecision")),
        own.path("wealth").isNumber()
            ? String.format(Locale.ROOT, "%.4f", own.path("wealth").asDouble())
            : "-",
        own.path("silent").isEmpty()
            ? "-"
            : safe(Findings.some(LiveStatus.texts(own.path("silent")), 3)));
  }

  private static String cell(JsonNode value) {
    return safe(value.asText("-"));
  }

  /** Symbols come from the feed, and must not steer a terminal. */
  private static String safe(String text) {
    return text.replaceAll("\\p{Cc}", "?");
  }
}
