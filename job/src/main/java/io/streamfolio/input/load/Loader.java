package io.streamfolio.input.load;

import io.streamfolio.BadInputException;
import io.streamfolio.input.file.Sheet;
import io.streamfolio.input.file.Source;
import io.streamfolio.input.layout.LayoutFinder;
import io.streamfolio.input.layout.TableLayout;
import io.streamfolio.input.layout.TableLayout.Group;
import io.streamfolio.input.layout.TableLayout.Series;
import io.streamfolio.input.option.Findings;
import io.streamfolio.input.option.ReadOptions;
import io.streamfolio.input.table.Body;
import io.streamfolio.input.table.Table;
import io.streamfolio.input.table.Tables;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.UnaryOperator;

/** Reads files into a {@link Store}, and keeps what they say about themselves. */
public final class Loader {
  /** A date or month at the end of a file's name. */
  private static final String PERIOD = "[-_ .]+(19|20)\\d\\d([-_]?\\d\\d){0,2}$";

  public final ReadOptions options;
  public final Findings findings;
  public final Listings listings = new Listings();
  public final boolean keepsTrading;
  private Store store;

  /** Whether rows just outside --from and --to were kept, as their times may yet move. */
  public boolean overshoots;

  public final Instruments instruments;
  public final List<Part> parts = new ArrayList<>();
  public final NumberReader.Signs signs = new NumberReader.Signs();

  /** File names, titles and names of value columns, in lower case. */
  public final StringBuilder captions = new StringBuilder();

  private final Map<Integer, String> fileOfInstrument = new HashMap<>();

  /** Takes whether the volume and the unadjusted close are wanted, beside the true return. */
  public Loader(ReadOptions options, Findings findings, Store store, boolean keepsTrading) {
    this.keepsTrading = keepsTrading;
    this.options = options;
    this.findings = findings;
    this.store = store;
    instruments = new Instruments(options.instruments);
  }

  public Store store() {
    return store;
  }

  /** Puts entries that are worked out from the stored ones in their place. */
  public void replace(Store successor, UnaryOperator<Part> change) {
    store.close();
    store = successor;
    parts.replaceAll(change);
  }

  public Part part(Entry entry) {
    return parts.get(Entry.part(entry.origin()));
  }

  /** The instrument of one of an entry's values, or {@link Instruments#LEFT_OUT}. */
  public int instrument(Entry entry, Part part, int index) {
    int named = entry.instrument(part, index);
    return part.listed() ? listings.instrument(named) : named;
  }

  /** What {@code --values} may call a series, the most particular first. */
  public static List<String> namesOf(String instrument, Series series, Sheet sheet) {
    Source source = sheet.source();
    List<String> names = new ArrayList<>(List.of(instrument));
    series.slots().forEach(slot -> names.add(slot.column().label()));
    names.addAll(List.of(source.name(), Source.lastName(source.name()), source.stem()));
    return names;
  }

  public void load(List<Source> sources) {
    // Files that differ only in their period continue one instrument.
    boolean periodic =
        sources.size() > 1
            && sources.stream().map(s -> s.stem().replaceFirst(PERIOD, "")).distinct().count()
                < sources.stream().map(Source::stem).distinct().count();
    for (Source source : sources) {
      Tables tables = new Tables(source, options, findings);
      boolean onlyHope = parts.isEmpty() && source.equals(sources.get(sources.size() - 1));
      if (!tables.isEmpty() || onlyHope) {
        load(tables, periodic ? source.stem().replaceFirst(PERIOD, "") : source.stem());
      } else {
        findings.note(source.name(), "has no rows");
      }
    }
    options.roles.requireAllMatched();
    store.seal();
    checkTimelines();
  }

  private void load(Tables tables, String stem) {
    Table table = tables.choose();
    TableLayout layout = new LayoutFinder(table, options, findings, keepsTrading).find();
    NumberReader numbers = new NumberReader(table, layout, options, findings, signs);

    String label = layout.groups().get(0).series().get(0).column().label();
    captions.append(String.join("\n", stem, table.title(), label, "").toLowerCase(Locale.ROOT));
    for (int g = 0; g < layout.groups().size(); g++) {
      Group group = layout.groups().get(g);
      List<Series> wanted = new ArrayList<>();
      List<Integer> ids = new ArrayList<>();
      for (Series series : group.series()) {
        int id = layout.naming() != null ? 0 : id(series, table, stem);
        if (id != Instruments.LEFT_OUT) {
          wanted.add(series);
          ids.add(id);
        } else {
          series.slots().forEach(slot -> slot.column().use().is("left out: not in --instruments"));
        }
      }
      if (!wanted.isEmpty()) {
        try (Body body = table.open()) {
          parts.addAll(
              new PartReader(this, table, layout, group.time(), wanted, ids).read(body, numbers));
          if (g == 0) {
            tables.reportRest(table, body);
          }
        }
      }
    }
  }

  private int id(Series series, Table table, String stem) {
    String file = table.sheet().name();
    int id =
        series.name().isEmpty()
            ? instruments.idOfFile(stem, () -> file)
            : instruments.id(
                series.name(), () -> file + ", column " + (series.column().index() + 1));
    String other = id == Instruments.LEFT_OUT ? null : fileOfInstrument.put(id, file);
    if (other != null && !other.equals(file)) {
      findings.note(file, "joined to an earlier file that has the same instrument");
    }
    return id;
  }

  private void checkTimelines() {
    for (Part part : parts) {
      Part first = parts.get(0);
      if (part.timeline().dated() != first.timeline().dated()
          || part.rowCount() != first.rowCount()) {
        throw new BadInputException(
            ("%s and %s cannot be lined up. Give every file a column of times, or none and the same"
                    + " number of rows.")
                .formatted(first.sheet().name(), part.sheet().name()));
      }
    }
  }
}
