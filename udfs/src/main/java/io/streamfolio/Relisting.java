package io.streamfolio;

import java.io.DataInput;
import java.io.DataInputStream;
import java.io.InputStream;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * State that is read into a portfolio whose list of instruments is another than when it was
 * written. Each part that goes by instrument asks here. The instruments that stay keep their order,
 * and one that goes must be neither held nor a member. Internal.
 */
public final class Relisting extends DataInputStream {
  private final int[] origins;
  private final int former;

  /** Takes each instrument's former place, or −1, and how many there were. */
  public Relisting(InputStream in, int[] origins, int former) {
    super(in);
    this.origins = origins;
    this.former = former;
  }

  /** Reads a stream that is nested in an input, as that input is read. */
  public static DataInput within(DataInput outer, InputStream inner) {
    return outer instanceof Relisting list
        ? new Relisting(inner, list.origins, list.former)
        : new DataInputStream(inner);
  }

  /** How many instruments an input was written for, given how many there are. */
  public static int count(DataInput in, int instruments) {
    return in instanceof Relisting list ? list.former : instruments;
  }

  /** Stored values for each instrument, with 0 for a new one. */
  public static double[] values(DataInput in, double[] stored) {
    return in instanceof Relisting list
        ? Arrays.stream(list.origins)
            .mapToDouble(origin -> origin < 0 ? 0 : stored[origin])
            .toArray()
        : stored;
  }

  /** Where some stored places are now. */
  public static int[] places(DataInput in, int[] stored) {
    return in instanceof Relisting list ? places(list.origins, stored) : stored;
  }

  /** The same, for places in rising order. */
  public static int[] places(int[] origins, int[] stored) {
    return IntStream.range(0, origins.length)
        .filter(j -> Arrays.binarySearch(stored, origins[j]) >= 0)
        .toArray();
  }
}
