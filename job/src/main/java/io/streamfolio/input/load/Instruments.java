package io.streamfolio.input.load;

import io.streamfolio.BadInputException;
import io.streamfolio.input.cell.Cells;
import io.streamfolio.input.cell.Role;
import io.streamfolio.input.file.Bounds;
import io.streamfolio.input.option.Findings;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Supplier;

/** Numbers the instruments as they appear, and leaves out those that were not asked for. */
public final class Instruments {
  public static final int LEFT_OUT = -1;

  private static final int REMEMBERED = 100_000;

  private final List<String> wanted;
  private final List<String> names;
  private final Map<String, Integer> ids = new HashMap<>();
  private final List<String> others = new ArrayList<>();
  private final boolean[] seen;

  Instruments(List<String> wanted) {
    this.wanted = wanted;
    names = new ArrayList<>(wanted);
    seen = new boolean[wanted.size()];
  }

  /** The instrument's number, or {@link #LEFT_OUT}. */
  int id(String written, Supplier<String> place) {
    Integer id = ids.get(written);
    if (id == null) {
      id = register(clean(written, place), place);
      if (ids.size() < REMEMBERED) {
        ids.put(written, id);
      }
    }
    return id;
  }

  /** Whether a symbol may be one that was asked for, once a qualifier is added to it. */
  boolean mayWant(String symbol) {
    return wanted.isEmpty() || wanted.stream().anyMatch(name -> name.startsWith(symbol));
  }

  /** A file's name may go on after its instrument's, as in AAPL_daily. */
  int idOfFile(String stem, Supplier<String> place) {
    String lower = stem.toLowerCase(Locale.ROOT);
    String match = "";
    for (String name : wanted) {
      boolean starts =
          lower.startsWith(name.toLowerCase(Locale.ROOT))
              && (stem.length() == name.length()
                  || " _-.".indexOf(stem.charAt(name.length())) >= 0);
      match = starts && name.length() > match.length() ? name : match;
    }
    return id(match.isEmpty() ? stem : match, place);
  }

  private static String clean(String written, Supplier<String> place) {
    String problem = "";
    if (written.isEmpty()) {
      problem = "the instrument has no name. Fill it in, or remove the row.";
    } else if (written.length() > Bounds.NAME_CHARACTERS) {
      problem = "a name is beyond the limit of " + Bounds.NAME_CHARACTERS + " characters.";
    } else if (written
        .chars()
        .anyMatch(c -> c == 0xfffd || (c < ' ' && !Cells.isSpace((char) c)))) {
      problem = Findings.quote(written) + " has unreadable characters. Give the file's --encoding.";
    }
    if (!problem.isEmpty()) {
      throw new BadInputException(place.get() + ": " + problem);
    }
    StringBuilder name = new StringBuilder();
    for (int i = 0; i < written.length(); i++) {
      char c = written.charAt(i);
      if (!Cells.isSpace(c)) {
        name.append(c);
      } else if (i > 0 && !Cells.isSpace(written.charAt(i - 1))) {
        name.append(' ');
      }
    }
    boolean ascii = written.chars().allMatch(c -> c < 0x80);
    return ascii ? name.toString() : Normalizer.normalize(name, Normalizer.Form.NFC);
  }

  private int register(String name, Supplier<String> place) {
    int id = names.indexOf(name);
    if (!wanted.isEmpty()) {
      if (id >= 0) {
        seen[id] = true;
      } else if (others.size() < REMEMBERED) {
        others.add(name);
      }
      return id;
    } else if (id >= 0) {
      return id;
    } else if (names.size() == Bounds.INSTRUMENTS) {
      throw new BadInputException(
          "%s: more than the limit of %s instruments. Choose some with --instruments."
              .formatted(place.get(), Bounds.INSTRUMENTS));
    }
    names.add(name);
    return names.size() - 1;
  }

  /** The names by number. */
  public List<String> names() {
    return names;
  }

  /**
   * The names in the market's order.
   *
   * @param sorted whether the order of appearance means nothing, as in a long table
   */
  public List<String> ordered(boolean sorted, Findings findings) {
    for (int id = 0; id < seen.length; id++) {
      if (!seen[id]) {
        throw new BadInputException(
            "--instruments: '%s' is not in the data. Its other instruments are: %s."
                .formatted(wanted.get(id), others.isEmpty() ? "none" : Findings.some(others, 30)));
      }
    }
    Map<String, String> folded = new HashMap<>();
    for (String name : names) {
      String twin = Role.fold(name).isEmpty() ? null : folded.put(Role.fold(name), name);
      if (twin != null) {
        findings.warn(
            twin + " and " + name + " are spelled almost alike, but are read as two instruments");
      }
    }
    String[] ordered = names.toArray(String[]::new);
    if (sorted && wanted.isEmpty()) {
      Arrays.sort(ordered);
    }
    return List.of(ordered);
  }
}
