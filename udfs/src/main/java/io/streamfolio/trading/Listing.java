package io.streamfolio.trading;

import io.streamfolio.numerics.ArrayIo;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;

/**
 * What the reference table says about trading one instrument.
 *
 * @param lower the least weight; it and {@code upper} may be infinite
 * @param costBps NaN for the portfolio's own
 * @param lot the shares that an order is a multiple of
 * @param groups each as {@code sector:tech}
 */
public record Listing(
    String name, double lower, double upper, double costBps, double lot, List<String> groups)
    implements Serializable {
  public Listing {
    groups = List.copyOf(groups);
  }

  /** One of which nothing is said. */
  public static Listing plain(String name) {
    return new Listing(
        name, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, Double.NaN, 1, List.of());
  }

  public Listing named(String other) {
    return new Listing(other, lower, upper, costBps, lot, groups);
  }

  /** Whether it has more than a calendar and a currency. */
  public boolean bearsOnTrades() {
    return Double.isFinite(lower)
        || Double.isFinite(upper)
        || !Double.isNaN(costBps)
        || groups.stream().anyMatch(group -> !group.matches("(?i)(calendar|currency):.*"));
  }

  boolean isIn(String group) {
    return groups.stream().anyMatch(group::equalsIgnoreCase);
  }

  void write(DataOutput out) throws IOException {
    out.writeUTF(name);
    ArrayIo.write(out, new double[] {lower, upper, costBps, lot});
    out.writeInt(groups.size());
    for (String group : groups) {
      out.writeUTF(group);
    }
  }

  static Listing read(DataInput in) throws IOException {
    String name = in.readUTF();
    double[] numbers = new double[4];
    ArrayIo.read(in, numbers);
    List<String> groups = new ArrayList<>();
    for (int left = in.readInt(); left > 0; left--) {
      groups.add(in.readUTF());
    }
    return new Listing(name, numbers[0], numbers[1], numbers[2], numbers[3], groups);
  }
}
