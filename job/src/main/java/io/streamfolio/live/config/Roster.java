package io.streamfolio.live.config;

import io.streamfolio.BadInputException;
import io.streamfolio.input.cell.Durations;
import io.streamfolio.input.option.InputOption;
import io.streamfolio.market.MarketRules;
import io.streamfolio.market.calendar.BarSize;
import io.streamfolio.market.calendar.TradingCalendar;
import io.streamfolio.numerics.ArrayIo;
import io.streamfolio.operators.Definition;
import io.streamfolio.operators.Packed;
import io.streamfolio.operators.StateCodec;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A job's portfolios, as its configurations and {@code apply} have left them. It is kept in the
 * state, and never changed in place.
 *
 * @param run the start that it was last compared with the file at
 * @param forgotten portfolios that an earlier release removed, of which only the name is known
 * @param applied what came of the latest {@code apply}s, oldest first
 */
public record Roster(
    String topic,
    String run,
    Map<String, Member> members,
    Set<String> forgotten,
    List<Outcome> applied) {
  /** State stores the name. */
  public enum Standing {
    RUNNING,
    /** It has left the configuration, and keeps its state. */
    MISSING,
    RETIRED
  }

  /**
   * A source, for the bars that end after one time and by another.
   *
   * @param source empty in the state of an earlier release
   */
  public record Term(String source, long after, long until) {}

  /**
   * A portfolio, with what its stored definition leaves out.
   *
   * @param market its calendars and currencies, in words; empty if it has none
   * @param filed its source in the job's own file, when that was last seen; empty if it had none
   * @param slots the columns of its bars. They are only added to, since open bars have them.
   * @param terms its latest, and any before that whose bars may be open
   */
  public record Member(
      Definition definition,
      String bar,
      String market,
      Standing standing,
      String filed,
      List<String> slots,
      List<Term> terms) {
    public static Member of(
        LivePortfolio portfolio, String filed, List<String> formerSlots, List<Term> terms) {
      return new Member(
          portfolio.definition(),
          Durations.format(portfolio.bar()),
          describe(portfolio.rules()),
          Standing.RUNNING,
          filed,
          Stream.concat(formerSlots.stream(), portfolio.rules().columnNames().stream())
              .distinct()
              .toList(),
          terms);
    }

    public Term latest() {
      return terms.get(terms.size() - 1);
    }

    public Member with(Standing now, String nowFiled, List<Term> nowTerms) {
      return new Member(definition, bar, market, now, nowFiled, slots, nowTerms);
    }
  }

  /** What an {@code apply} changed, or why it was refused. */
  public record Outcome(String id, boolean refused, List<String> lines) {}

  /** Of a job that starts afresh. */
  public static Roster of(String topic, String run, List<LivePortfolio> portfolios) {
    Map<String, Member> members = new LinkedHashMap<>();
    for (LivePortfolio each : portfolios) {
      members.put(
          each.name(),
          Member.of(
              each,
              each.source(),
              List.of(),
              List.of(new Term(each.source(), Long.MIN_VALUE, Long.MAX_VALUE))));
    }
    return new Roster(topic, run, members, Set.of(), List.of());
  }

  /** A file of sessions may move or grow, so its name does not count. */
  public static String describe(MarketRules rules) {
    List<String> words = new ArrayList<>();
    for (TradingCalendar calendar : rules.grid().calendars()) {
      words.add(InputOption.CALENDAR.isPath(calendar.name()) ? "file" : calendar.name());
    }
    if (!rules.currencies().foreign().isEmpty()) {
      words.addAll(rules.currencies().foreign());
      words.add("into " + rules.currencies().base());
    }
    return String.join(", ", words);
  }

  /**
   * Checks that a configuration reads the same ticks.
   *
   * @throws BadInputException if it does not
   */
  public void requireTopic(String configured) {
    if (!topic.equals(configured)) {
      throw new BadInputException(
          "the checkpoints are of the tick topic '%s'; put that back, or use a new checkpoints.dir"
              .formatted(topic));
    }
  }

  /**
   * How a roster is written. Version 1 has only a bar's milliseconds beside a definition, 2 no
   * sources, and 3 is not packed.
   */
  public static final class Format implements StateCodec<Roster> {
    private static final long serialVersionUID = 1;

    // The roster that was written last, and its bytes.
    private transient @Nullable Roster last;
    private transient @Nullable Packed packed;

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
      return 4;
    }

    @Override
    public Roster copy(Roster unchanging) {
      return unchanging;
    }

    @Override
    @SuppressWarnings("ReferenceEquality") // A roster is never changed in place.
    public synchronized void write(Roster roster, DataOutput out) throws IOException {
      if (packed == null || roster != last) {
        last = roster;
        packed = new Packed();
      }
      packed.write(out, plain -> writePlain(roster, plain));
    }

    private static void writePlain(Roster roster, DataOutput out) throws IOException {
      out.writeUTF(roster.topic);
      out.writeInt(roster.members.size());
      for (Member member : roster.members.values()) {
        write(member, out);
      }
      out.writeInt(roster.forgotten.size());
      for (String name : roster.forgotten) {
        out.writeUTF(name);
      }
      out.writeUTF(roster.run);
      out.writeInt(roster.applied.size());
      for (Outcome outcome : roster.applied) {
        out.writeUTF(outcome.id);
        out.writeBoolean(outcome.refused);
        ArrayIo.writeTexts(out, outcome.lines);
      }
    }

    /** What nearly always repeats another part is left out. */
    private static void write(Member member, DataOutput out) throws IOException {
      member.definition.write(out);
      out.writeUTF(member.bar);
      out.writeUTF(member.market);
      out.writeUTF(member.standing.name());
      ArrayIo.writeTexts(
          out, member.slots.equals(member.definition.instruments()) ? List.of() : member.slots);
      out.writeInt(member.terms.size());
      for (Term term : member.terms) {
        ArrayIo.writeText(out, term.source);
        out.writeLong(term.after);
        out.writeLong(term.until);
      }
      ArrayIo.writeTexts(
          out, member.filed.equals(member.latest().source) ? List.of() : List.of(member.filed));
    }

    @Override
    public Roster read(DataInput input, int version) throws IOException {
      DataInput in = version < 4 ? input : Packed.open(input);
      String topic = in.readUTF();
      Map<String, Member> members = new LinkedHashMap<>();
      for (int left = in.readInt(); left > 0; left--) {
        Member member = readMember(in, version);
        members.put(member.definition.name(), member);
      }
      Set<String> forgotten = new TreeSet<>();
      for (int left = in.readInt(); left > 0; left--) {
        forgotten.add(in.readUTF());
      }
      Roster roster =
          new Roster(topic, version < 3 ? "" : in.readUTF(), members, forgotten, new ArrayList<>());
      for (int left = version < 3 ? 0 : in.readInt(); left > 0; left--) {
        roster.applied.add(new Outcome(in.readUTF(), in.readBoolean(), ArrayIo.readTexts(in)));
      }
      return roster;
    }

    private static Member readMember(DataInput in, int version) throws IOException {
      Definition definition = Definition.read(in);
      String bar = version < 2 ? Durations.format(BarSize.of(in.readLong())) : in.readUTF();
      String market = version < 2 ? "" : in.readUTF();
      if (version < 3) {
        return new Member(
            definition,
            bar,
            market,
            Standing.RUNNING,
            "unknown",
            definition.instruments(),
            List.of(new Term("", Long.MIN_VALUE, Long.MAX_VALUE)));
      }
      Standing standing = Standing.valueOf(in.readUTF());
      List<String> slots = ArrayIo.readTexts(in);
      List<Term> terms = new ArrayList<>();
      for (int left = in.readInt(); left > 0; left--) {
        terms.add(new Term(ArrayIo.readText(in), in.readLong(), in.readLong()));
      }
      String filed =
          ArrayIo.readTexts(in).stream().findFirst().orElse(terms.get(terms.size() - 1).source);
      return new Member(
          definition,
          bar,
          market,
          standing,
          filed,
          slots.isEmpty() ? definition.instruments() : slots,
          terms);
    }
  }
}
