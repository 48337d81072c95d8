package io.streamfolio.live.config;

import io.streamfolio.BadInputException;
import io.streamfolio.input.cell.Durations;
import io.streamfolio.operators.Definition;
import io.streamfolio.operators.Feed;
import io.streamfolio.operators.StateCodec;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.io.Serializable;
import java.time.Duration;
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
  /** A portfolio, and the length of its bars. */
  public record Member(Definition definition, long barMillis) implements Serializable {}

  public static Roster of(LiveConfig config) {
    Map<String, Member> members = new LinkedHashMap<>();
    for (LivePortfolio portfolio : config.portfolios) {
      members.put(portfolio.name(), new Member(portfolio.definition(), portfolio.barMillis()));
    }
    return new Roster(config.ticks, members, Set.of());
  }

  public List<Feed> feeds() {
    return members.values().stream()
        .map(
            each -> new Feed(each.definition.name(), each.definition.instruments(), each.barMillis))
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
    if (member.barMillis != successor.barMillis) {
      changes.add("bar was " + Durations.format(Duration.ofMillis(member.barMillis)));
    }
    changes.addAll(successor.definition.changesFrom(member.definition));
    if (!changes.isEmpty()) {
      throw new BadInputException(
          "portfolio '%s' has changed since its checkpoint (%s); put that back, or give the portfolio a new name to start it afresh, with 'history' to train it"
              .formatted(name, String.join("; ", changes)));
    }
  }

  /** How a roster is written. */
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
    public void write(Roster roster, DataOutput out) throws IOException {
      out.writeUTF(roster.topic);
      out.writeInt(roster.members.size());
      for (Member member : roster.members.values()) {
        member.definition.write(out);
        out.writeLong(member.barMillis);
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
        Member member = new Member(Definition.read(in), in.readLong());
        roster.members.put(member.definition.name(), member);
      }
      for (int left = in.readInt(); left > 0; left--) {
        roster.retired.add(in.readUTF());
      }
      return roster;
    }
  }
}
