package io.streamfolio.trading;

import io.streamfolio.numerics.ArrayIo;
import io.streamfolio.numerics.Simplex;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Where a portfolio's returns came from: each instrument, then interest and fees, and then costs.
 */
public final class Attribution {
  private final double[] sums;

  /** Of each part with the portfolio's return. */
  private final double[] products;

  private double rows;
  private double logWealthWithoutCosts;

  public Attribution(int instruments) {
    this(new double[instruments + 2], new double[instruments + 2]);
  }

  private Attribution(double[] sums, double[] products) {
    this.sums = sums;
    this.products = products;
  }

  /**
   * Adds a row.
   *
   * @param growth before costs
   * @param value the return after them
   */
  public void add(IntToDoubleFunction held, double[] returns, double growth, double value) {
    double rest = growth - 1;
    for (int j = 0; j < returns.length; j++) {
      double part = held.applyAsDouble(j) * returns[j];
      add(j, part, value);
      rest -= part;
    }
    add(returns.length, rest, value);
    add(returns.length + 1, value - Math.max(growth - 1, Math.min(value, -1)), value);
    logWealthWithoutCosts += StrictMath.log(Math.max(0, growth));
    rows++;
  }

  private void add(int part, double own, double value) {
    sums[part] += own;
    products[part] += own * value;
  }

  /** Each part's mean return over a row. */
  public double[] returns() {
    return Arrays.stream(sums).map(sum -> sum / rows).toArray();
  }

  /** Each part's covariance with the portfolio, as a share of its variance. */
  public double[] risks() {
    double mean = Arrays.stream(sums).sum() / rows;
    double[] covariances =
        IntStream.range(0, sums.length)
            .mapToDouble(part -> products[part] - sums[part] * mean)
            .toArray();
    double variance = Arrays.stream(covariances).sum();
    return Arrays.stream(covariances)
        .map(
            covariance ->
                variance > rows * Simplex.NO_MOVEMENT * Simplex.NO_MOVEMENT
                    ? covariance / variance
                    : Double.NaN)
        .toArray();
  }

  /** What the same holdings would have made of 1, had trading been free. */
  public double wealthWithoutCosts() {
    return StrictMath.exp(logWealthWithoutCosts);
  }

  public void write(DataOutput out) throws IOException {
    ArrayIo.writeSized(out, sums);
    ArrayIo.writeSized(out, products);
    out.writeDouble(rows);
    out.writeDouble(logWealthWithoutCosts);
  }

  public static Attribution read(DataInput in) throws IOException {
    Attribution read = new Attribution(ArrayIo.readSized(in), ArrayIo.readSized(in));
    read.rows = in.readDouble();
    read.logWealthWithoutCosts = in.readDouble();
    return read;
  }
}
