package io.streamfolio.input.reference;

import io.streamfolio.BadInputException;
import io.streamfolio.input.cell.DateOrder;
import io.streamfolio.input.option.Findings;
import io.streamfolio.input.option.InputOption;
import io.streamfolio.market.Action;
import io.streamfolio.market.calendar.TradingCalendar;
import io.streamfolio.trading.Listing;
import java.io.File;
import java.time.ZoneId;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.flink.core.fs.Path;
import org.jspecify.annotations.Nullable;

/** Reads calendars, reference tables and actions, each once however many portfolios name it. */
public final class ReferenceFiles {

  /**
   * An instrument's row of a reference table. Either text may be empty.
   *
   * @param unit of its prices, in that currency
   */
  record Entry(String calendar, String currency, double unit, Listing listing) {
    static final Entry NONE = new Entry("", "", 1, Listing.plain(""));
  }

  private static final Set<String> NO_GROUPS =
      Set.of("", "instrument", "lower", "upper", "costbps", "lot");

  /** Their returns are those of the main unit. */
  private static final Map<String, String> MINOR_UNITS =
      Map.of("GBX", "GBP", "ZAC", "ZAR", "ILA", "ILS");

  private final ZoneId zone;
  private final @Nullable DateOrder order;
  private final Map<String, TradingCalendar> calendars = new HashMap<>();
  private final Map<String, Map<String, Entry>> listings = new HashMap<>();
  private final Map<String, List<Action>> actions = new HashMap<>();
  private final Map<String, String> hashes = new LinkedHashMap<>();

  /** Takes the zone of actions whose times name none, and the order of dates that are in doubt. */
  public ReferenceFiles(ZoneId zone, @Nullable DateOrder order) {
    this.zone = zone;
    this.order = order;
  }

  /** The zone of the dates that targets are for. */
  ZoneId zone() {
    return zone;
  }

  /** The SHA-256 of each file that was read. */
  public Map<String, String> hashes() {
    return hashes;
  }

  SideTable table(String file, String... columns) {
    SideTable table = new SideTable(file, order, columns);
    hashes.putAll(table.hashes);
    return table;
  }

  /** The shares in a file of holdings, by whatever names it has. */
  public Map<String, Double> shares(String file) {
    Map<String, Double> shares = new LinkedHashMap<>();
    for (SideTable.Line line : table(file, "instrument", "quantity").lines) {
      shares.merge(line.text("instrument"), Holdings.amount(line, "quantity"), Double::sum);
    }
    return shares;
  }

  /** A calendar by its name, or from its file. */
  public TradingCalendar calendar(String name) {
    boolean file = InputOption.CALENDAR.isPath(name);
    return calendars.computeIfAbsent(
        file ? name : name.toUpperCase(Locale.ROOT),
        key ->
            file ? SessionFile.read(name, table(name, "session", "open", "close")) : named(name));
  }

  private static TradingCalendar named(String name) {
    for (Exchange exchange : Exchange.values()) {
      if (exchange.name().equalsIgnoreCase(name)) {
        return exchange.calendar();
      }
    }
    return Stream.of(TradingCalendar.WEEKDAYS, TradingCalendar.ALWAYS)
        .filter(calendar -> calendar.name().equalsIgnoreCase(name))
        .findFirst()
        .orElseThrow(
            () ->
                new BadInputException(
                    "there is no calendar %s; give XNYS, XLON, XETR, XTKS, weekdays, always, or the path of a file of sessions"
                        .formatted(Findings.quote(name))));
  }

  static String currency(String code) {
    String upper = code.toUpperCase(Locale.ROOT);
    if (!upper.matches("[A-Z]{3,5}")) {
      throw new BadInputException(
          Findings.quote(code) + " is no currency; give a code such as USD");
    }
    return MINOR_UNITS.getOrDefault(upper, upper);
  }

  Map<String, Entry> listings(String file) {
    return listings.computeIfAbsent(file, this::readListings);
  }

  private Map<String, Entry> readListings(String file) {
    Map<String, Entry> found = new HashMap<>();
    SideTable table = table(file, "instrument");
    for (SideTable.Line line : table.lines) {
      if (line.text("instrument").isEmpty()) {
        throw line.refusal("the instrument is empty; name it, or remove the row");
      }
      String named = line.text("calendar");
      String calendar = InputOption.CALENDAR.isPath(named) ? beside(file, named) : named;
      String code = line.text("currency");
      if (!calendar.isEmpty()) {
        var unused = line.at(() -> calendar(calendar));
      }
      boolean minor = MINOR_UNITS.containsKey(code.toUpperCase(Locale.ROOT)) || code.equals("GBp");
      Entry listing =
          new Entry(
              calendar,
              code.isEmpty() ? "" : line.at(() -> currency(code)),
              minor ? 0.01 : 1,
              listing(line, table.labels));
      Entry former = found.put(line.text("instrument"), listing);
      if (former != null && !former.equals(listing)) {
        throw line.refusal(line.text("instrument") + " is listed twice, differently; keep one");
      }
    }
    return found;
  }

  private static Listing listing(SideTable.Line line, List<String> labels) {
    List<String> groups =
        IntStream.range(0, labels.size())
            .filter(
                c -> !NO_GROUPS.contains(SideTable.key(labels.get(c))) && !line.text(c).isEmpty())
            .mapToObj(c -> labels.get(c) + ":" + line.text(c))
            .toList();
    Listing listing =
        new Listing(
            line.text("instrument"),
            line.real("lower", Double.NEGATIVE_INFINITY),
            line.real("upper", Double.POSITIVE_INFINITY),
            line.real("cost-bps", Double.NaN),
            line.real("lot", 1),
            groups);
    if (listing.lower() > listing.upper()) {
      throw line.refusal(
          "the lower bound of %s is above its upper one; swap them".formatted(listing.name()));
    } else if (listing.costBps() < 0 || listing.costBps() > 10_000) {
      throw line.refusal("cost-bps is in basis points; give a number from 0 to 10000");
    } else if (listing.lot() <= 0) {
      throw line.refusal("a lot is a number of shares; give one above 0");
    }
    return listing;
  }

  private static String beside(String file, String other) {
    int folderEnd = Math.max(file.lastIndexOf('/'), file.lastIndexOf(File.separatorChar));
    return new Path(other).isAbsolute() ? other : file.substring(0, folderEnd + 1) + other;
  }

  /** A file's actions in order. One that is repeated counts once. */
  List<Action> actions(String file) {
    return actions.computeIfAbsent(file, this::readActions);
  }

  private List<Action> readActions(String file) {
    NavigableSet<Action> found = new TreeSet<>();
    for (SideTable.Line line : table(file, "time", "symbol", "kind", "value").lines) {
      long time = line.time("time", zone);
      String kind = line.text("kind");
      String value = kind.equalsIgnoreCase("rename") ? line.text("value") : line.number("value");
      Action action = line.at(() -> Action.parse(time, line.text("symbol"), kind, value));
      if (action.contradictsAny(found)) {
        throw line.refusal(
            "%s has another %s at this time; keep one".formatted(action.symbol(), action.kind()));
      }
      found.add(action);
    }
    return List.copyOf(found);
  }
}
