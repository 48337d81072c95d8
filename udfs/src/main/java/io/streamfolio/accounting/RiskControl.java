package io.streamfolio.accounting;

import io.streamfolio.allocators.Limits;
import io.streamfolio.allocators.RowWindow;
import io.streamfolio.numerics.ArrayIo;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;

/** Makes a target tradable: members only, within the limits, and at the volatility asked for. */
public final class RiskControl {
  /** Volatility is measured over this many past rows. */
  private static final int VOLATILITY_ROWS = 60;

  private final boolean remembers;
  private final double[] scratch;

  /** Those of the previous row, who are the columns of {@code recent}. */
  private int[] members = new int[0];

  private RowWindow recent = new RowWindow(VOLATILITY_ROWS, 0);

  /** One control serves any number of portfolios that see the same rows. */
  public RiskControl(int instruments, List<Terms> served) {
    remembers = served.stream().anyMatch(t -> Double.isFinite(t.number(Option.TARGET_VOLATILITY)));
    scratch = new double[instruments];
  }

  /** Takes every row, from row 0. */
  public void observe(Row row) {
    if (!remembers) {
      return;
    }
    if (row.number() == 0) {
      recent = new RowWindow(VOLATILITY_ROWS, row.members().length);
    } else {
      for (int m = 0; m < members.length; m++) {
        scratch[m] = row.returns()[members[m]];
      }
      recent.add(scratch);
    }
    if (row.change() != null) {
      // The zeros before a joiner's first price would pass for calm, and invite leverage.
      recent = recent.follow(row.change(), false);
    }
    members = row.members();
  }

  /** Adjusts a target in place, at a decision on the row just observed. NaN stays NaN. */
  public void adjust(double[] weights, Row row, Terms terms) {
    Limits limits = terms.limits();
    double wanted = terms.number(Option.TARGET_VOLATILITY);
    boolean everyone = row.investable() && row.members().length == weights.length;
    if (everyone && limits.equals(Limits.NONE) && !Double.isFinite(wanted)) {
      return;
    }
    double[] held = new double[row.members().length];
    Arrays.setAll(held, m -> row.investable() ? weights[row.members()[m]] : 0);
    if (!Ledger.isFinite(held)) {
      return;
    }
    limits.project(held);
    if (Double.isFinite(wanted) && recent.size() >= 2) {
      scale(held, wanted / Math.sqrt(terms.periodsPerYear()), limits);
    }
    Arrays.fill(weights, 0);
    for (int m = 0; m < held.length; m++) {
      weights[row.members()[m]] = held[m];
    }
  }

  private void scale(double[] weights, double wanted, Limits limits) {
    double volatility = pastVolatility(weights);
    if (!(volatility > Metrics.NO_MOVEMENT)) {
      return;
    }
    double gross = 0;
    double largest = 0;
    for (double weight : weights) {
      gross += Math.abs(weight);
      largest = Math.max(largest, Math.abs(weight));
    }
    // Leverage has to be asked for, by a gross limit.
    double maxGross = Double.isFinite(limits.maxGross()) ? limits.maxGross() : Math.max(1, gross);
    double factor =
        Math.min(wanted / volatility, Math.min(maxGross / gross, limits.maxWeight() / largest));
    for (int j = 0; j < weights.length; j++) {
      // The product can round to just above the limit.
      weights[j] =
          Math.copySign(Math.min(Math.abs(weights[j]) * factor, limits.maxWeight()), weights[j]);
    }
  }

  private double pastVolatility(double[] weights) {
    double mean = 0;
    double squares = 0;
    for (int age = 0; age < recent.size(); age++) {
      double[] returns = recent.row(age);
      double value = 0;
      for (int j = 0; j < weights.length; j++) {
        value += weights[j] * returns[j];
      }
      double deviation = value - mean;
      mean += deviation / (age + 1);
      squares += deviation * (value - mean);
    }
    return Math.sqrt(squares / (recent.size() - 1));
  }

  public void write(DataOutput out) throws IOException {
    ArrayIo.writeInts(out, members);
    recent.write(out);
  }

  public void read(DataInput in) throws IOException {
    members = ArrayIo.readInts(in);
    recent = new RowWindow(VOLATILITY_ROWS, members.length);
    recent.read(in);
  }
}
