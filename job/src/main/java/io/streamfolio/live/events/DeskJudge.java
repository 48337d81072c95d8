package io.streamfolio.live.events;

import com.fasterxml.jackson.databind.JsonNode;
import io.streamfolio.BadInputException;
import io.streamfolio.input.option.Findings;
import io.streamfolio.input.reference.ReferenceFiles;
import io.streamfolio.live.clock.MarketTime;
import io.streamfolio.live.clock.Symbols;
import io.streamfolio.live.config.Change;
import io.streamfolio.live.config.LivePortfolio;
import io.streamfolio.live.config.Roster.Member;
import io.streamfolio.live.config.Roster.Standing;
import io.streamfolio.live.wire.BadTickException;
import io.streamfolio.live.wire.DeskEvent;
import io.streamfolio.operators.Directive;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import java.util.stream.Collectors;

/** Decides which of a desk's events count, and turns them into directives and changes. */
public final class DeskJudge {
  private final Amender amender;
  private final Symbols symbols;
  private final EventLog log;
  private final MarketTime time;
  private final String job;
  private final String file;

  /** Takes the id of the job, and its own file. */
  public DeskJudge(
      Amender amender, Symbols symbols, EventLog log, MarketTime time, String job, String file) {
    this.amender = amender;
    this.symbols = symbols;
    this.log = log;
    this.time = time;
    this.job = job;
    this.file = file;
  }

  /**
   * Takes the next event, and gives what it changes in the roster.
   *
   * @throws BadTickException if it is refused, and so has changed nothing
   */
  public List<Change> accept(DeskEvent event) throws BadTickException {
    switch (event.kind()) {
      case "apply" -> {
        return apply(event);
      }
      case "positions" -> positions(event);
      default ->
          halt(event, event.kind().equals("halt") ? Directive.Kind.HALT : Directive.Kind.RESUME);
    }
    return List.of();
  }

  private long timeOf(DeskEvent event) {
    return event.time() != DeskEvent.UNSAID
        ? event.time()
        : Math.max(Amender.FAR_PAST, Math.max(time.closed, Math.max(time.lastTick, event.after())));
  }

  private Member member(String name) throws BadTickException {
    Member member = amender.roster().members().get(name);
    if (member == null || member.standing() == Standing.RETIRED) {
      throw DeskEvent.malformed(
          "there is no portfolio " + Findings.quote(name) + "; check 'portfolio'");
    }
    return member;
  }

  /** A portfolio that is yet to start can be told nothing before then. */
  private void direct(Member member, Directive directive) {
    long start = member.terms().get(0).after();
    amender.direct(
        member.definition().name(),
        start > time.closed && start > directive.time() ? directive.at(start, 0) : directive);
  }

  private void positions(DeskEvent event) throws BadTickException {
    Member member = member(event.text("portfolio"));
    JsonNode positions = event.json().path("positions");
    if (!positions.isObject() || !event.json().has("cash")) {
      throw DeskEvent.malformed("positions need 'positions', as in {\"AAA\": 120}, and 'cash'");
    }
    List<String> names = new ArrayList<>();
    double[] numbers = new double[positions.size() + 1];
    for (Map.Entry<String, JsonNode> position : positions.properties()) {
      numbers[names.size()] =
          DeskEvent.number(
              position.getValue(), "the position in " + Findings.quote(position.getKey()));
      if (numbers[names.size()] != 0
          && !member.slots().contains(position.getKey())
          && symbols.meaning(position.getKey()).stream().noneMatch(member.slots()::contains)) {
        throw DeskEvent.malformed(
            "%s is no instrument of portfolio '%s'; add it to them, or leave it out"
                .formatted(Findings.quote(position.getKey()), member.definition().name()));
      }
      names.add(position.getKey());
    }
    numbers[names.size()] = DeskEvent.number(event.json().get("cash"), "'cash'");
    direct(member, new Directive(Directive.Kind.POSITIONS, timeOf(event), 0, "", names, numbers));
  }

  private void halt(DeskEvent event, Directive.Kind kind) throws BadTickException {
    String symbol = event.text("symbol");
    String portfolio = event.text("portfolio");
    if (symbol.isEmpty() && portfolio.isEmpty()) {
      throw DeskEvent.malformed("a " + event.kind() + " needs 'symbol', 'portfolio' or both");
    }
    Collection<Member> members =
        portfolio.isEmpty() ? amender.roster().members().values() : List.of(member(portfolio));
    List<String> instruments =
        symbol.isEmpty() || symbols.meaning(symbol).isEmpty()
            ? List.of(symbol)
            : symbols.meaning(symbol);
    List<Map.Entry<Member, String>> concerned =
        members.stream()
            .filter(member -> member.standing() != Standing.RETIRED)
            .flatMap(
                member ->
                    instruments.stream()
                        .filter(name -> name.isEmpty() || member.slots().contains(name))
                        .map(name -> Map.entry(member, name)))
            .toList();
    if (concerned.isEmpty()) {
      throw DeskEvent.malformed(
          "%s is no instrument of %s; check 'symbol'"
              .formatted(
                  Findings.quote(symbol),
                  portfolio.isEmpty() ? "any portfolio" : "portfolio '" + portfolio + "'"));
    }
    concerned.forEach(
        each ->
            direct(each.getKey(), Directive.of(kind, timeOf(event), each.getValue(), List.of())));
    if (portfolio.isEmpty() && kind == Directive.Kind.HALT) {
      log.halted.addAll(instruments);
    } else if (portfolio.isEmpty()) {
      log.halted.removeAll(instruments);
    }
  }

  /** Jobs may share the topic, and a new one reads it from its beginning. */
  private List<Change> apply(DeskEvent event) throws BadTickException {
    String id = event.text("id");
    if (id.isEmpty() || event.text("job").isEmpty()) {
      throw DeskEvent.malformed("an apply needs 'id' and 'job'; send it with streamfolio apply");
    }
    if (!event.text("job").equals(job) || amender.hasApplied(id)) {
      return List.of();
    }
    try {
      List<LivePortfolio> portfolios = portfolios(event);
      List<Change> changes =
          Change.between(amender.roster(), portfolios, Set.copyOf(event.texts("retired")), false);
      amender.carryOut(
          changes,
          OptionalLong.of(event.time() == DeskEvent.UNSAID ? event.after() : event.time() - 1),
          event.text("file").equals(file) ? portfolios : null,
          amender.roster().run());
      amender.note(id, false, Change.describe(changes));
      return changes;
    } catch (BadTickException e) {
      amender.note(id, true, List.of(e.detail));
      throw e;
    }
  }

  private static List<LivePortfolio> portfolios(DeskEvent event) throws BadTickException {
    List<LivePortfolio> portfolios = new ArrayList<>();
    ReferenceFiles files = new ReferenceFiles(ZoneOffset.UTC, null);
    try {
      for (String source : event.texts("portfolios")) {
        portfolios.add(LivePortfolio.parse(source, files));
      }
    } catch (RuntimeException | LinkageError e) {
      // A plug-in's code has had its say too.
      throw DeskEvent.malformed(
          "nothing is applied, as the job cannot use portfolio %d: %s"
              .formatted(
                  portfolios.size() + 1, e instanceof BadInputException ? e.getMessage() : e));
    }
    Set<String> names = portfolios.stream().map(LivePortfolio::name).collect(Collectors.toSet());
    if (names.isEmpty()
        || names.size() < portfolios.size()
        || event.texts("retired").stream().anyMatch(names::contains)) {
      throw DeskEvent.malformed(
          "nothing is applied; list at least one portfolio, and each name once");
    }
    return portfolios;
  }
}
