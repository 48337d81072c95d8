package io.streamfolio.cli.desk;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.streamfolio.BadInputException;
import io.streamfolio.cli.options.LiveOptions;
import io.streamfolio.input.option.Findings;
import io.streamfolio.input.reference.ReferenceFiles;
import io.streamfolio.live.config.LiveConfig;
import io.streamfolio.live.config.LivePortfolio;
import io.streamfolio.live.store.Bulletins;
import io.streamfolio.live.tools.EventSender;
import io.streamfolio.live.wire.BadTickException;
import io.streamfolio.live.wire.DeskEvent;
import io.streamfolio.market.Action;
import io.streamfolio.numerics.Decimals;
import java.io.IOException;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Checks an event as far as can be without the job, whose own verdict is on the rejected topic. */
@Command(
    name = "send",
    description = "Send an event to a live job.",
    footer = {
      "%nExamples:",
      "  send live.yaml split AAA 2 --time 2026-01-05T14:30:00Z",
      "  send live.yaml positions AAA=120 BBB=40 --portfolio core --cash 5000",
      "  send live.yaml halt AAA",
      "  send live.yaml resume --portfolio core"
    })
public final class SendCommand implements Callable<Integer> {
  @Spec CommandSpec spec;
  @Mixin LiveOptions options;

  @Parameters(
      index = "1",
      paramLabel = "KIND",
      description = "positions, halt, resume, split, dividend, delist or rename")
  String kind = "";

  @Parameters(
      index = "2..*",
      paramLabel = "WHAT",
      description = "A symbol, and an action's value; or positions, as SYMBOL=SHARES")
  List<String> words = new ArrayList<>();

  @CommandLine.Option(
      names = "--portfolio",
      paramLabel = "NAME",
      description = "Whose positions, halt or resumption it is")
  @Nullable String portfolio;

  @CommandLine.Option(
      names = "--holdings",
      paramLabel = "FILE",
      description = "Positions, as instrument,quantity")
  @Nullable String holdings;

  @CommandLine.Option(
      names = "--cash",
      paramLabel = "N",
      description = "The money beside the positions")
  @Nullable String cash;

  @CommandLine.Option(
      names = "--time",
      paramLabel = "TIME",
      description =
          "From when it holds, in ISO 8601. An action needs it; the others default to now")
  @Nullable String time;

  @Override
  public Integer call() throws IOException, InterruptedException {
    LiveConfig config = options.load();
    ObjectNode event = Bulletins.JSON.createObjectNode().put("kind", kind);
    if (portfolio != null) {
      event.put("portfolio", portfolio);
    }
    switch (kind) {
      case "positions" -> positions(event);
      case "halt", "resume" -> {
        require(
            words.size() <= 1 && (words.size() == 1 || portfolio != null),
            "give one symbol, --portfolio, or both");
        words.forEach(symbol -> event.put("symbol", symbol));
      }
      case "split", "dividend", "delist", "rename" -> {
        require(
            words.size() == 2 && time != null && portfolio == null,
            "give a symbol, a value and --time; it holds for every portfolio");
        var unused = Action.parse(0, words.get(0), kind, words.get(1));
        event.put("symbol", words.get(0)).put("value", words.get(1));
      }
      default ->
          require(false, "the kind is positions, halt, resume, split, dividend, delist or rename");
    }
    warnOfStrangers(config, event);
    EventSender sender = new EventSender(config);
    sender.send(checked(sender.timed(event, time)));
    spec.commandLine().getOut().println(event);
    spec.commandLine().getErr().println("Sent. If the job refuses it, status shows why.");
    return 0;
  }

  /** The job may have been given more than this file has, so it is the one to refuse. */
  private void warnOfStrangers(LiveConfig config, ObjectNode event) {
    List<LivePortfolio> meant =
        config.portfolios.stream()
            .filter(each -> portfolio == null || each.name().equals(portfolio))
            .toList();
    List<String> strangers =
        new ArrayList<>(meant.isEmpty() ? List.of(String.valueOf(portfolio)) : List.of());
    Stream.concat(
            event.path("positions").properties().stream().map(Map.Entry::getKey),
            Stream.ofNullable(event.path("symbol").textValue()))
        .filter(
            symbol ->
                !meant.isEmpty()
                    && meant.stream()
                        .noneMatch(each -> each.rules().instruments().contains(symbol)))
        .forEach(strangers::add);
    if (!strangers.isEmpty()) {
      spec.commandLine()
          .getErr()
          .println("warning: the configuration does not list " + Findings.some(strangers, 5));
    }
  }

  private void positions(ObjectNode event) {
    Map<String, Double> shares =
        holdings == null
            ? new LinkedHashMap<>()
            : new ReferenceFiles(ZoneOffset.UTC, null).shares(holdings);
    for (String word : words) {
      int sign = word.lastIndexOf('=');
      require(sign > 0, "write a position as SYMBOL=SHARES, and not " + Findings.quote(word));
      shares.merge(word.substring(0, sign), number(word.substring(sign + 1)), Double::sum);
    }
    Optional<String> row =
        shares.keySet().stream()
            .filter("cash"::equalsIgnoreCase)
            .findFirst()
            .filter(unused -> cash == null);
    require(portfolio != null && (cash != null || row.isPresent()), "give --portfolio and --cash");
    double money = cash != null ? number(cash) : requireNonNull(shares.remove(row.orElseThrow()));
    event.put("cash", money);
    shares.forEach(event.putObject("positions")::put);
  }

  private double number(String text) {
    return Decimals.parse(text)
        .orElseThrow(
            () ->
                new BadInputException(
                    kind
                        + ": "
                        + Findings.quote(text)
                        + " is no number; write it as 120 or 5000.50"));
  }

  private void require(boolean holds, String remedy) {
    if (!holds) {
      throw new BadInputException(kind + ": " + remedy);
    }
  }

  /** Refuses a time that the job would. */
  static ObjectNode checked(ObjectNode event) throws IOException {
    try {
      var unused =
          DeskEvent.decode(
              Bulletins.JSON.writeValueAsBytes(
                  event.objectNode().put("kind", "halt").set("time", event.get("time"))));
      return event;
    } catch (BadTickException e) {
      throw new BadInputException("--time: " + e.detail, e);
    }
  }
}
