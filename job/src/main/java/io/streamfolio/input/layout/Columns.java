package io.streamfolio.input.layout;

import io.streamfolio.BadInputException;
import io.streamfolio.input.cell.Cells;
import io.streamfolio.input.cell.Role;
import io.streamfolio.input.option.Findings;
import io.streamfolio.input.option.ReadOptions;
import io.streamfolio.input.table.Classifier;
import io.streamfolio.input.table.Classifier.Kind;
import io.streamfolio.input.table.Table;
import java.util.ArrayList;
import java.util.List;

/** Lines a table's header up with its rows. */
final class Columns {
  private Columns() {}

  static List<Column> of(Table table, ReadOptions options, Findings findings) {
    Classifier classifier = new Classifier(options);
    List<Cells> sample = table.sample();
    int width = table.header().stream().mapToInt(Cells::width).max().orElse(0);
    int widest = sample.stream().mapToInt(Cells::width).max().orElse(0);
    int shift = 0;
    if (table.header().isEmpty()) {
      width = table.sheet().isRagged() ? widest : Math.min(widest, sample.get(0).size());
    } else if (widest == width + 1 && lacksFirstName(table, classifier)) {
      shift = 1;
      findings.note(table.sheet().name(), "the header has no name for the first column");
    }
    List<Column> columns = new ArrayList<>();
    for (int index = 0; index < width + shift; index++) {
      Column column = new Column(index, sample, classifier);
      column.name(table.header(), shift, options.roles);
      columns.add(column);
    }
    refuseSideways(table, classifier, columns.get(0));
    return columns;
  }

  /** R writes no header cell above its row names. */
  private static boolean lacksFirstName(Table table, Classifier classifier) {
    Cells names = table.header().get(table.header().size() - 1);
    Column first = new Column(0, table.sample(), classifier);
    boolean labels = first.kind() == Kind.TIME ? !Role.of(names.text(0)).isTime() : first.counts();
    return labels
        && !names.isEmpty(0)
        && !table.sheet().isRagged()
        && table.sample().stream().allMatch(row -> row.size() == names.size() + 1);
  }

  private static void refuseSideways(Table table, Classifier classifier, Column first) {
    for (Cells row : table.header()) {
      Kind[] kinds = classifier.kinds(row);
      if (first.kind() == Kind.TEXT
          && Classifier.count(kinds, Kind.TIME) > Math.max(1, kinds.length / 2)) {
        throw new BadInputException(
            table.sheet().place(row.line())
                + ": the dates run across the header. Transpose the table, so that each date has"
                + " a row.");
      }
    }
  }
}
