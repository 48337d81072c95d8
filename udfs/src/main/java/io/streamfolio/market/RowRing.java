package io.streamfolio.market;

import io.streamfolio.numerics.ArrayIo;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;

/** The latest rows, in a ring. Rows that it hands out are its own, and are only to be read. */
public class RowRing {
  private final double[][] slots;
  private final int width;
  private int size;
  private int next;

  public RowRing(int capacity, int width) {
    this.slots = new double[capacity][];
    this.width = width;
  }

  /** Copies a row in, over the oldest one if the window is full, and returns its slot. */
  public int add(double[] row) {
    int slot = next;
    if (size < slots.length) {
      size++;
      if (slots[slot] == null) {
        slots[slot] = new double[width];
      }
    }
    System.arraycopy(row, 0, slots[slot], 0, width);
    next = slot + 1 == slots.length ? 0 : slot + 1;
    return slot;
  }

  /** The row of this age; the newest has age 0. */
  public double[] row(int age) {
    int slot = next - 1 - age;
    return slots[slot < 0 ? slot + slots.length : slot];
  }

  /** The rows by slot, for sums whose order does not matter. The first {@link #size} are in use. */
  public double[][] slots() {
    return slots;
  }

  public int size() {
    return size;
  }

  public int capacity() {
    return slots.length;
  }

  public int width() {
    return width;
  }

  public boolean isFull() {
    return size == slots.length;
  }

  public void clear() {
    size = 0;
    next = 0;
  }

  /** Adds the same rows, for changed members, to another ring; {@code logs} marks log returns. */
  public void copyTo(RowRing other, MemberChange change, boolean logs) {
    for (int age = size - 1; age >= 0; age--) {
      other.add(change.row(row(age), age, logs));
    }
  }

  /** The same for other columns, given where each was; one at −1 has the filler. */
  void copyTo(RowRing other, int[] origins, double filler) {
    for (int age = size - 1; age >= 0; age--) {
      double[] row = row(age);
      other.add(
          Arrays.stream(origins)
              .mapToDouble(origin -> origin < 0 ? filler : row[origin])
              .toArray());
    }
  }

  public void write(DataOutput out) throws IOException {
    out.writeInt(size);
    out.writeInt(next);
    ArrayIo.write(out, Arrays.copyOf(slots, size));
  }

  public void read(DataInput in) throws IOException {
    size = in.readInt();
    next = in.readInt();
    for (int slot = 0; slot < size; slot++) {
      slots[slot] = new double[width];
      ArrayIo.read(in, slots[slot]);
    }
  }
}
