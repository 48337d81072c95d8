package io.streamfolio.numerics;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.UnaryOperator;

/**
 * Vectors of one length side by side, one in each lane, so that a processor works on all at once.
 * No operation lets a lane's bits depend on the other lanes, or on whether there are any.
 *
 * <p>A number for each lane is passed as a plain array of {@link #WIDTH} entries.
 */
public final class Lanes {
  /** The most lanes. */
  public static final int WIDTH = 8;

  /**
   * Unused entries at the start of an array. With its header they make 64 bytes, so where the
   * launcher aligns objects no vector straddles two cache lines, which would nearly double the
   * time.
   */
  public static final int LEAD = 6;

  /** No array of lanes is this long. */
  static final int MOST_ENTRIES = 1 << 30;

  private final int length;
  private final int width;
  private final double[] values;
  private final LaneKernels kernels;

  /** Zeros, with room for at least this many lanes. */
  public Lanes(int length, int lanes) {
    if (lanes < 1 || lanes > WIDTH) {
      throw new IllegalArgumentException("need 1 to " + WIDTH + " lanes, not " + lanes);
    }
    this.length = length;
    width = lanes == 1 ? 1 : WIDTH;
    values = newArray((long) length * width);
    kernels = LaneKernels.of(width);
  }

  static double[] newArray(long entries) {
    if (LEAD + entries >= MOST_ENTRIES) {
      throw new OutOfMemoryError("a matrix of " + entries + " entries");
    }
    return new double[LEAD + (int) entries];
  }

  public static Lanes filled(int length, int lanes, double value) {
    Lanes filled = new Lanes(length, lanes);
    filled.fill(value);
    return filled;
  }

  public int length() {
    return length;
  }

  /** 1 or {@link #WIDTH}. */
  public int width() {
    return width;
  }

  /** For kernels: entry j of lane k is at {@link #LEAD} + j·width + k. */
  public double[] array() {
    return values;
  }

  public double get(int j, int lane) {
    return values[LEAD + j * width + lane];
  }

  public void set(int j, int lane, double value) {
    values[LEAD + j * width + lane] = value;
  }

  public void fill(double value) {
    Arrays.fill(values, LEAD, values.length, value);
  }

  public void fill(int lane, double value) {
    for (int at = LEAD + lane; at < values.length; at += width) {
      values[at] = value;
    }
  }

  /** Copies a lane's vector into an array, and returns that. */
  public double[] get(int lane, double[] vector) {
    if (width == 1) {
      System.arraycopy(values, LEAD, vector, 0, length);
      return vector;
    }
    // With a constant stride, the JIT can drop the checks of these loops.
    for (int j = 0; j < length; j++) {
      vector[j] = values[LEAD + lane + j * WIDTH];
    }
    return vector;
  }

  public void set(int lane, double[] vector) {
    set(lane, vector, 0);
  }

  private void set(int lane, double[] vector, int first) {
    if (width == 1) {
      System.arraycopy(vector, first, values, LEAD, length);
      return;
    }
    for (int j = 0; j < length; j++) {
      values[LEAD + lane + j * WIDTH] = vector[first + j];
    }
  }

  /** Copies one lane of vectors that have the same length. */
  public void set(int lane, Lanes source, int sourceLane) {
    double[] from = source.values;
    if (source.width == 1) {
      set(lane, from, LEAD);
    } else if (width == 1) {
      for (int j = 0; j < length; j++) {
        values[LEAD + j] = from[LEAD + sourceLane + j * WIDTH];
      }
    } else {
      for (int j = 0; j < length; j++) {
        values[LEAD + lane + j * WIDTH] = from[LEAD + sourceLane + j * WIDTH];
      }
    }
  }

  /** Copies vectors of the same length and width. */
  public void set(Lanes source) {
    System.arraycopy(alike(source), LEAD, values, LEAD, length * width);
  }

  /** Copies only the lanes whose bits are set. */
  public void setSome(int lanes, Lanes source) {
    if (lanes == (1 << width) - 1) {
      set(source);
      return;
    }
    for (int left = lanes; left != 0; left &= left - 1) {
      int lane = Integer.numberOfTrailingZeros(left);
      set(lane, source, lane);
    }
  }

  /** Puts one vector in every lane. */
  public void setAll(double[] vector) {
    kernels.spread(vector, 0, values, length, width);
  }

  /** Puts the only lane of another in every lane. */
  public void setAll(Lanes single) {
    kernels.spread(single.values, LEAD, values, length, width);
  }

  /** Puts {@code vectors[choices[k]]} in each lane k. That is quickest if all choose alike. */
  public void select(double[][] vectors, int[] choices) {
    setAll(vectors[choices[0]]);
    for (int lane = 1; lane < choices.length; lane++) {
      if (choices[lane] != choices[0]) {
        set(lane, vectors[choices[lane]]);
      }
    }
  }

  /** Copies entry m of narrower vectors of the same width to entry {@code places[m]}. */
  public void scatter(Lanes source, int[] places) {
    for (int m = 0; m < places.length; m++) {
      System.arraycopy(source.values, LEAD + m * width, values, LEAD + places[m] * width, width);
    }
  }

  /** Each lane's product with the same lane of another. */
  public void dot(Lanes other, double[] products) {
    kernels.dot(values, alike(other), length, width, perLane(products));
  }

  /** Each lane's sum, and the sum of its entries' sizes. */
  public void sums(double[] sums, double[] sizes) {
    kernels.sums(values, length, width, perLane(sums), perLane(sizes));
  }

  /** Multiplies each lane by its own factor. */
  public void scale(double[] factors) {
    kernels.scale(values, length, width, perLane(factors));
  }

  /** Multiplies each lane by its own factor, and adds its own term. */
  public void scale(double[] factors, double[] terms) {
    kernels.scaleAndAdd(values, length, width, perLane(factors), perLane(terms));
  }

  /** Replaces each positive entry by 1/√entry, and the others by 0. */
  public void inverseRoots() {
    kernels.inverseRoots(values, length, width);
  }

  public void add(Lanes other) {
    kernels.add(values, alike(other), length, width);
  }

  /** Multiplies entry by entry. */
  public void multiply(Lanes other) {
    kernels.multiply(values, alike(other), length, width);
  }

  /** Scales each lane to a sum of one; gives equal entries where nothing is left. */
  public void normalise(double[] sums) {
    kernels.normalise(values, length, width, perLane(sums));
    for (int lane = 0; lane < width; lane++) {
      if (!(sums[lane] > 0)) {
        fill(lane, 1.0 / length);
      }
    }
  }

  /** New vectors of another length: each lane's is made from its former one. */
  public Lanes map(int newLength, UnaryOperator<double[]> function) {
    Lanes mapped = new Lanes(newLength, width);
    for (int lane = 0; lane < width; lane++) {
      mapped.set(lane, function.apply(get(lane, new double[length])));
    }
    return mapped;
  }

  // The launcher turns the Vector API's own checks off, so shapes are checked here.
  private double[] alike(Lanes other) {
    if (other.length != length || other.width != width) {
      throw new IllegalArgumentException("the lanes differ in shape");
    }
    return other.values;
  }

  private double[] perLane(double[] numbers) {
    Objects.checkIndex(width - 1, numbers.length);
    return numbers;
  }

  public void write(DataOutput out) throws IOException {
    ArrayIo.write(out, Arrays.copyOfRange(values, LEAD, values.length));
  }

  public void read(DataInput in) throws IOException {
    double[] saved = new double[length * width];
    ArrayIo.read(in, saved);
    System.arraycopy(saved, 0, values, LEAD, saved.length);
  }
}
