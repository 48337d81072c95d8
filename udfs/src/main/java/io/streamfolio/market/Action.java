package io.streamfolio.market;

import io.streamfolio.BadInputException;
import io.streamfolio.numerics.Decimals;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.NavigableSet;
import java.util.stream.Stream;

/**
 * A corporate action. It applies to prices from its time on.
 *
 * @param value the new shares for each old one, the cash for each share, or the final return
 * @param successor the new symbol of a rename; otherwise empty
 */
public record Action(long time, String symbol, Kind kind, double value, String successor)
    implements Comparable<Action>, Serializable {

  /** In the order in which those of one time apply. */
  public enum Kind {
    SPLIT,
    DIVIDEND,
    RENAME,
    DELIST;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  private static final int LONGEST_SYMBOL = 1000;

  private static final Comparator<Action> ORDER =
      Comparator.comparingLong(Action::time)
          .thenComparing(Action::kind)
          .thenComparing(Action::symbol)
          .thenComparingDouble(Action::value)
          .thenComparing(Action::successor);

  /**
   * An action as a file or a message gives it.
   *
   * @throws BadInputException saying what is wrong with it
   */
  public static Action parse(long time, String symbol, String kind, String value) {
    Kind known =
        Stream.of(Kind.values())
            .filter(each -> each.toString().equalsIgnoreCase(kind))
            .findFirst()
            .orElseThrow(
                () ->
                    new BadInputException(
                        "the kind must be split, dividend, delist or rename, not '" + kind + "'"));
    if (symbol.isEmpty() || Math.max(symbol.length(), value.length()) > LONGEST_SYMBOL) {
      throw new BadInputException("a symbol has 1 to " + LONGEST_SYMBOL + " characters");
    }
    double number = known == Kind.RENAME ? 0 : Decimals.parse(value).orElse(Double.NaN);
    String wanted =
        switch (known) {
          case SPLIT -> number > 0 ? "" : "the new shares for each old one, such as 2 or 0.1";
          case DIVIDEND -> number >= 0 ? "" : "the cash for each share, 0 or more";
          case DELIST -> number >= -1 ? "" : "the final return as a fraction, -1 or more";
          case RENAME -> value.isEmpty() || value.equals(symbol) ? "the new symbol" : "";
        };
    if (!wanted.isEmpty()) {
      throw new BadInputException(
          "the value of a %s is %s, not '%s'".formatted(known, wanted, value));
    }
    return new Action(time, symbol, known, number + 0.0, known == Kind.RENAME ? value : "");
  }

  public Action of(String instrument) {
    return new Action(time, instrument, kind, value, successor);
  }

  /** Whether it changes what a price means. */
  public boolean adjusts() {
    return kind == Kind.SPLIT || kind == Kind.DIVIDEND;
  }

  /** Whether it cannot be true beside these. Two dividends can: one may be a special one. */
  public boolean contradictsAny(NavigableSet<Action> others) {
    return kind != Kind.DIVIDEND
        && Stream.of(others.lower(this), others.higher(this))
            .anyMatch(
                other ->
                    other != null
                        && time == other.time
                        && kind == other.kind
                        && symbol.equals(other.symbol));
  }

  @Override
  public int compareTo(Action other) {
    return ORDER.compare(this, other);
  }

  public static void write(Collection<Action> actions, DataOutput out) throws IOException {
    out.writeInt(actions.size());
    for (Action action : actions) {
      out.writeLong(action.time);
      out.writeUTF(action.symbol);
      out.writeUTF(action.kind.name());
      out.writeDouble(action.value);
      out.writeUTF(action.successor);
    }
  }

  public static List<Action> readAll(DataInput in) throws IOException {
    List<Action> actions = new ArrayList<>(0);
    for (int left = in.readInt(); left > 0; left--) {
      actions.add(
          new Action(
              in.readLong(),
              in.readUTF(),
              Kind.valueOf(in.readUTF()),
              in.readDouble(),
              in.readUTF()));
    }
    return actions;
  }
}
