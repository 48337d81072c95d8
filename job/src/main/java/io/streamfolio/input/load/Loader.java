package io.streamfolio.input.load;

import io.streamfolio.BadInputException;
import io.streamfolio.input.cell.Role;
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
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/** Reads files into a {@link Store}, and keeps what they say about themselves. */
public final class Loader {
  /** A date or month at the end of a file's name. */
  private static final String PERIOD = "[-_ .]+(19|20)\\d\\d([-_]?\\d\\d){0,2}$";

  public final ReadOptions options;
  public final Findings findings;
  public final Store store;
  public final Instruments instruments;
  public final List<Part> parts = new ArrayList<>();
  public final NumberReader.Signs signs = new NumberReader.Signs();

  /** What the headers call the values. */
  public final Set<Role> roles = EnumSet.noneOf(Role.class);

  /** File names, titles and names of value columns, in lower case. */
  public final StringBuilder captions = new StringBuilder();

  private final Map<Integer, String> fileOfInstrument = new HashMap<>();

  public Loader(ReadOptions options, Findings findings, Store store) {
    this.options = options;
    this.findings = findings;
    this.store = store;
    instruments = new Instruments(options.instruments);
  }

  public void load(List<Source> sources) {
    // Files that differ only in their period continue one instrument.
    boolean periodic =
        sources.size() > 1
            && sources.stream().map(s -> s.stem().replaceFirst(PERIOD, "")).distinct().count()
                < sources.stream().map(Source::stem).distinct().count();
    for (Source source : sources) {
      load(source, periodic ? source.stem().replaceFirst(PERIOD, "") : source.stem());
    }
    store.seal();
    checkTimelines();
  }

  private void load(Source source, String stem) {
    Tables tables = new Tables(source, options, findings);
    Table table = tables.choose();
    TableLayout layout = new LayoutFinder(table, options, findings).find();
    NumberReader numbers = new NumberReader(table, layout, options, findings, signs);
    roles.add(layout.role());
    String label = layout.groups().get(0).series().get(0).column().label();
    captions.append(String.join("\n", stem, table.title(), label, "").toLowerCase(Locale.ROOT));
    for (int g = 0; g < layout.groups().size(); g++) {
      Group group = layout.groups().get(g);
      List<Integer> cells = new ArrayList<>();
      List<Integer> ids = new ArrayList<>();
      for (Series series : group.series()) {
        int id = layout.symbol() >= 0 ? 0 : id(series, table, stem);
        if (id != Instruments.LEFT_OUT) {
          cells.add(series.column().index());
          ids.add(id);
        }
      }
      try (Body body = table.open()) {
        if (!cells.isEmpty()) {
          List<Integer> fixed = layout.symbol() >= 0 ? List.of() : ids;
          parts.add(
              new PartReader(this, table, layout, group.time(), cells, fixed).read(body, numbers));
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
