package io.streamfolio.input.option;

import io.streamfolio.BadInputException;
import io.streamfolio.input.cell.Role;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** What {@code --roles} says of columns, by their names or numbers. */
public final class GivenRoles {
  /**
   * A role that the user has given.
   *
   * @param inverse whether a split or a factor divides
   */
  public record Given(Role role, boolean inverse) {}

  private static final Map<String, Given> WORDS = new LinkedHashMap<>();

  static {
    Map.of(
            "identifier", Role.LASTING,
            "instrument", Role.INSTRUMENT,
            "price", Role.CLOSE,
            "adjusted", Role.ADJUSTED,
            "return", Role.RETURN,
            "previous-close", Role.PREVIOUS,
            "delisting-return", Role.DELISTING)
        .forEach((word, role) -> WORDS.put(word, new Given(role, false)));
    for (Role role :
        List.of(
            Role.TIME,
            Role.BOARD,
            Role.DIVIDEND,
            Role.SPLIT,
            Role.FACTOR,
            Role.BID,
            Role.ASK,
            Role.VOLUME,
            Role.RATE,
            Role.OTHER)) {
      WORDS.put(role.name().toLowerCase(Locale.ROOT), new Given(role, false));
    }
    WORDS.put("inverse-split", new Given(Role.SPLIT, true));
    WORDS.put("divisor", new Given(Role.FACTOR, true));
  }

  private final Map<String, Given> byColumn = new LinkedHashMap<>();
  private final Set<String> unmatched = new LinkedHashSet<>();

  GivenRoles(List<String> items) {
    for (String item : items) {
      int sign = item.lastIndexOf('=');
      Given given = sign < 1 ? null : WORDS.get(item.substring(sign + 1).strip());
      if (given == null) {
        throw new BadInputException(
            "--roles: write '%s' as COLUMN=ROLE, with one of %s"
                .formatted(item, String.join(", ", new TreeSet<>(WORDS.keySet()))));
      }
      byColumn.put(item.substring(0, sign).strip(), given);
    }
    unmatched.addAll(byColumn.keySet());
  }

  /** Of a column's name, whatever its case and punctuation, or of its number. */
  public @Nullable Given of(String name) {
    for (Map.Entry<String, Given> entry : byColumn.entrySet()) {
      String word = Role.fold(entry.getKey());
      if (word.isEmpty() ? entry.getKey().equals(name) : word.equals(Role.fold(name))) {
        unmatched.remove(entry.getKey());
        return entry.getValue();
      }
    }
    return null;
  }

  /** Called once every header has been read. */
  public void requireAllMatched() {
    if (!unmatched.isEmpty()) {
      throw new BadInputException(
          "--roles: no column is called '%s'. Give its name or number, as inspect shows them."
              .formatted(unmatched.iterator().next()));
    }
  }
}
