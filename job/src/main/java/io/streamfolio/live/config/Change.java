package io.streamfolio.live.config;

import io.streamfolio.input.cell.Durations;
import io.streamfolio.input.option.Findings;
import io.streamfolio.live.config.Roster.Member;
import io.streamfolio.live.config.Roster.Standing;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a configuration would do to one portfolio of a job.
 *
 * @param wanted the portfolio as the configuration has it, if it does
 * @param differences from the former definition, in words
 */
public record Change(
    String name, Kind kind, @Nullable LivePortfolio wanted, List<String> differences) {
  private static final int NAMED = 8;

  public enum Kind {
    STARTS,
    /** It goes on with all that it has. */
    CHANGES,
    RETRAINS,
    STOPS,
    RETIRES,
    /** The file has not changed, and so does not undo an {@code apply} of another file. */
    STAYS
  }

  /**
   * Compares a roster with a configuration.
   *
   * @param atStart whether that is the job's own file, at a start
   */
  public static List<Change> between(
      Roster roster, List<LivePortfolio> portfolios, Set<String> retired, boolean atStart) {
    Map<String, LivePortfolio> wanted = new LinkedHashMap<>();
    portfolios.forEach(portfolio -> wanted.put(portfolio.name(), portfolio));
    List<Change> changes = new ArrayList<>();
    for (String name :
        Stream.of(wanted.keySet(), roster.members().keySet(), roster.forgotten())
            .flatMap(Set::stream)
            .distinct()
            .toList()) {
      Member member = roster.members().get(name);
      LivePortfolio portfolio = wanted.get(name);
      Change change =
          member == null
              ? ofStranger(name, portfolio, roster.forgotten().contains(name), retired)
              : ofMember(member, portfolio, retired);
      boolean unedited =
          atStart
              && member != null
              && !retired.contains(name)
              && member.filed().equals(portfolio == null ? "" : portfolio.source());
      if (change != null) {
        changes.add(unedited ? new Change(name, Kind.STAYS, portfolio, List.of()) : change);
      }
    }
    return changes;
  }

  private static @Nullable Change ofStranger(
      String name, @Nullable LivePortfolio portfolio, boolean forgotten, Set<String> retired) {
    if (portfolio == null) {
      return retired.contains(name) ? new Change(name, Kind.RETIRES, null, List.of()) : null;
    }
    return forgotten
        ? new Change(name, Kind.RETRAINS, portfolio, List.of("it was removed earlier"))
        : new Change(name, Kind.STARTS, portfolio, List.of());
  }

  private static @Nullable Change ofMember(
      Member member, @Nullable LivePortfolio portfolio, Set<String> retired) {
    String name = member.definition().name();
    if (portfolio == null) {
      if (retired.contains(name)) {
        return member.standing() == Standing.RETIRED
            ? null
            : new Change(name, Kind.RETIRES, null, List.of());
      }
      return member.standing() == Standing.RUNNING
          ? new Change(name, Kind.STOPS, null, List.of())
          : null;
    } else if (member.standing() == Standing.RETIRED) {
      return new Change(name, Kind.STARTS, portfolio, List.of());
    } else if (member.standing() == Standing.RUNNING
        && member.latest().source().equals(portfolio.source())) {
      return null;
    }
    boolean retrains =
        !member.bar().equals(Durations.format(portfolio.bar()))
            || portfolio.definition().retrainsAfter(member.definition());
    return new Change(
        name, retrains ? Kind.RETRAINS : Kind.CHANGES, portfolio, differences(member, portfolio));
  }

  private static List<String> differences(Member member, LivePortfolio portfolio) {
    List<String> words =
        new ArrayList<>(
            member.standing() == Standing.MISSING
                ? List.of("it resumes, and one return spans the pause")
                : List.of());
    List<String> before = member.definition().instruments();
    List<String> now = portfolio.definition().instruments();
    lacking(now, before).ifPresent(names -> words.add("joining: " + names));
    lacking(before, now).ifPresent(names -> words.add("leaving: " + names));
    if (!member.bar().equals(Durations.format(portfolio.bar()))) {
      words.add("bar was " + member.bar());
    }
    if (!member.market().equals(Roster.describe(portfolio.rules()))) {
      words.add(
          "calendars and currencies were "
              + (member.market().isEmpty() ? "none" : member.market()));
    }
    portfolio.definition().changesFrom(member.definition()).stream()
        .filter(each -> !each.startsWith("instruments were"))
        .forEach(words::add);
    String former = LivePortfolio.digest(member.latest().source());
    return words.isEmpty()
            && !former.isEmpty()
            && !former.equals(LivePortfolio.digest(portfolio.source()))
        ? List.of("its files or their spelling differ")
        : words;
  }

  private static Optional<String> lacking(List<String> names, List<String> among) {
    Set<String> known = Set.copyOf(among);
    List<String> lacking = names.stream().filter(name -> !known.contains(name)).toList();
    return lacking.isEmpty() ? Optional.empty() : Optional.of(Findings.some(lacking, NAMED));
  }

  /** A line for each change that makes a difference. */
  public static List<String> describe(List<Change> changes) {
    return changes.stream()
        .filter(each -> each.kind != Kind.CHANGES || !each.differences.isEmpty())
        .map(Change::toString)
        .toList();
  }

  @Override
  public String toString() {
    String listed = String.join("; ", differences);
    return "portfolio '%s' %s"
        .formatted(
            name,
            switch (kind) {
              case STARTS -> "starts";
              case CHANGES -> "changes, and keeps its learning, holdings and sequence: " + listed;
              case RETRAINS ->
                  "trains afresh%s, and keeps its holdings and sequence: %s"
                      .formatted(
                          wanted == null || wanted.history() == null ? "" : " from its history",
                          listed);
              case STOPS ->
                  "is missing from the configuration, and stops; put it back to resume it, or list"
                      + " it under 'retired'";
              case RETIRES -> "is retired, and its state is freed";
              case STAYS -> "stays as another file's apply left it; apply this file to undo that";
            });
  }
}
