package io.streamfolio.input.meaning;

import io.streamfolio.input.cell.Role;
import io.streamfolio.input.layout.TableLayout.Slot;
import io.streamfolio.input.load.Entry;
import io.streamfolio.input.load.Instruments;
import io.streamfolio.input.load.Loader;
import io.streamfolio.input.load.Part;
import java.util.List;

/** Walks through the times at which instruments have a value. */
final class StoredTimes {
  interface Visitor {
    /** Returns whether to go on. */
    boolean see(int instrument, long micros);
  }

  private StoredTimes() {}

  /** Returns whether it came to the end. */
  static boolean forEach(Loader loader, Visitor visitor) {
    boolean[] going = {true};
    loader
        .store()
        .forEach(
            entry -> {
              Part part = loader.part(entry);
              for (int k = 0; k < entry.size(part) && going[0]; k++) {
                int id = loader.instrument(entry, part, k);
                if (id != Instruments.LEFT_OUT && hasValue(entry, part, k)) {
                  going[0] = visitor.see(id, entry.micros());
                }
              }
              return going[0];
            });
    return going[0];
  }

  private static boolean hasValue(Entry entry, Part part, int index) {
    List<Slot> slots = part.series().get(index).slots();
    for (int s = 1; s < slots.size(); s++) {
      if ((slots.get(s).role().isReturn() || slots.get(s).role() == Role.DELISTING)
          && !Double.isNaN(entry.value(s))) {
        return true;
      }
    }
    return !Double.isNaN(entry.value(index));
  }
}
