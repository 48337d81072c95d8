package io.streamfolio.live.config;

import io.streamfolio.BadInputException;
import io.streamfolio.input.cell.Durations;
import io.streamfolio.input.option.Findings;
import io.streamfolio.input.option.InputOption;
import io.streamfolio.market.MarketRules;
import io.streamfolio.market.calendar.BarSize;
import io.streamfolio.market.calendar.TradingCalendar;
import io.streamfolio.operators.Definition;
import io.streamfolio.operators.Feed;
import io.streamfolio.operators.StateCodec;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/**
 * What a job's state was built from. It is kept in that state, so that a restore under another
 * configuration is refused before the first tick is read, wherever the job runs.
 *
 * @param retired the portfolios that have left the configuration, and have missed bars since
 */
public record Roster(String topic, Map<String, Member> members, Set<String> retired)
    implements Serializable {
  /**
   * A portfolio, with what its stored definition leaves out, in words.
   *
   * @param market its calendars and currencies; empty if it has none
   */
  public record Member(Definition definition, String bar, String market) implements Serializable {}

  public static Roster of(LiveConfig config) {
    Map<String, Member> members = new LinkedHashMap<>();
    for (LivePortfolio portfolio : config.portfolios) {
      members.put(
          portfolio.name(),
          new Member(
              portfolio.definition(),
              Durations.format(portfolio.bar()),
              describe(portfolio.rules())));
    }
    return new Roster(config.ticks, members, Set.of());
  }

  /** A file of sessions may move or grow, so its name does not count. */
  private static String describe(MarketRules rules) {
    List<String> words = new ArrayList<>();
    for (TradingCalendar calendar : rules.calendars()) {
      words.add(InputOption.CALENDAR.isPath(calendar.name()) ? "file" : calendar.name());
    }
    if (!rules.currencies().foreign().isEmpty()) {
      words.addAll(rules.currencies().quotedIn());
      words.add("into " + rules.currencies().base());
    }
    // The whole list may be too long to store as one text.
    return words.isEmpty()
        ? ""
        : "%s #%08x"
            .formatted(Findings.some(words.stream().distinct().toList(), 12), words.hashCode());
  }

  /** Of a roster that was made from a configuration. */
  public List<Feed> feeds() {
    return members.values().stream()
        .map(each -> new Feed(each.definition.name(), each.definition.market()))
        .toList();
  }

  /**
   * This roster, as the successor of a former one.
   *
   * @throws BadInputException if it cannot carry on from that one's state
   */
  public Roster after(Roster former) {
    if (!topic.equals(former.topic)) {
      throw new BadInputException(
          "the checkpoints are of the tick topic '%s'; put that back, or use a new checkpoints.dir"
              .formatted(former.topic));
    }
    members.forEach((name, member) -> former.requireFit(name, member));
    Set<String> gone = new TreeSet<>(former.retired);
    gone.addAll(former.members.keySet());
    gone.removeAll(members.keySet());
    return new Roster(topic, members, gone);
  }

  private void requireFit(String name, Member successor) {
    if (retired.contains(name)) {
      throw new BadInputException(
          "portfolio '%s' was removed earlier and has missed bars since; give it a new name to start it afresh"
              .formatted(name));
    }
    Member member = members.get(name);
    if (member == null) {
      return;
    }
    List<String> changes = new ArrayList<>();
    if (!member.bar.equals(successor.bar)) {
      changes.add("bar was " + member.bar);
    }
    if (!member.market.equals(successor.market)) {
      changes.add(
          "calendars and currencies were " + (member.market.isEmpty() ? "none" : member.market));
    }
    changes.addAll(successor.definition.changesFrom(member.definition));
    if (!changes.isEmpty()) {
      throw new BadInputException(
          "portfolio '%s' has changed since its checkpoint (%s); put that back, or give the portfolio a new name to start it afresh, with 'history' to train it"
              .formatted(name, String.join("; ", changes)));
    }
  }

  /** How a roster is written. Version 1 has only a bar's milliseconds beside a definition. */
  public static final class Format implements StateCodec<Roster> {
    private static final long serialVersionUID = 1;

    @Override
    public String id() {
      return "roster";
    }

    @Override
    public Class<Roster> type() {
      return Roster.class;
    }

    @Override
    public int version() {
      return 2;
    }

    @Override
    public void write(Roster roster, DataOutput out) throws IOException {
      out.writeUTF(roster.topic);
      out.writeInt(roster.members.size());
      for (Member member : roster.members.values()) {
        member.definition.write(out);
        out.writeUTF(member.bar);
        out.writeUTF(member.market);
      }
      out.writeInt(roster.retired.size());
      for (String name : roster.retired) {
        out.writeUTF(name);
      }
    }

    @Override
    public Roster read(DataInput in, int version) throws IOException {
      Roster roster = new Roster(in.readUTF(), new LinkedHashMap<>(), new TreeSet<>());
      for (int left = in.readInt(); left > 0; left--) {
        Definition definition = Definition.read(in);
        Member member =
            version < 2
                ? new Member(definition, Durations.format(BarSize.of(in.readLong())), "")
                : new Member(definition, in.readUTF(), in.readUTF());
        roster.members.put(member.definition.name(), member);
      }
      for (int left = in.readInt(); left > 0; left--) {
        roster.retired.add(in.readUTF());
      }
      return roster;
    }
  }
}
