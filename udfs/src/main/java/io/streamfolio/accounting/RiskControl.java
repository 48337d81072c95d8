package io.streamfolio.accounting;

import io.streamfolio.allocators.Limits;
import io.streamfolio.allocators.RowWindow;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;

/** Makes a target tradable: members only, within the limits, and at the volatility asked for. */
public final class RiskControl {
  /** Volatility is measured over this many past rows. */
  private static final int VOLATILITY_ROWS = 60;

  private final RowWindow recent;
  private final boolean remembers;

  /** One control serves any number of portfolios that see the same rows. */
  public RiskControl(int instruments, List<Terms> served) {
    recent = new RowWindow(VOLATILITY_ROWS, instruments);
    remembers = served.stream().anyMatch(t -> Double.isFinite(t.number(Option.TARGET_VOLATILITY)));
  }

  public void observe(Row row) {
    if (remembers && row.number() > 0) {
      recent.add(row.returns());
    }
  }

  /** Adjusts a target in place, at a decision on the row just observed. NaN stays NaN. */
  public void adjust(double[] weights, Row row, Terms terms) {
    int[] members = row.members();
    Limits limits = terms.limits();
    boolean limited = !limits.equals(Limits.NONE);
    if (limited || members.length < weights.length || !row.investable()) {
      double[] held = new double[members.length];
      for (int m = 0; m < members.length; m++) {
        held[m] = row.investable() ? weights[members[m]] : 0;
      }
      if (!Ledger.isFinite(held)) {
        return;
      }
      limits.project(held);
      Arrays.fill(weights, 0);
      for (int m = 0; m < members.length; m++) {
        weights[members[m]] = held[m];
      }
    }
    double wanted = terms.number(Option.TARGET_VOLATILITY);
    if (Double.isFinite(wanted) && recent.size() >= 2) {
      scale(weights, wanted / Math.sqrt(terms.periodsPerYear()), limits);
    }
  }

  private void scale(double[] weights, double wanted, Limits limits) {
    double volatility = pastVolatility(weights);
    if (!(volatility > 0)) {
      return;
    }
    double gross = 0;
    double largest = 0;
    for (double weight : weights) {
      gross += Math.abs(weight);
      largest = Math.max(largest, Math.abs(weight));
    }
    // Leverage has to be asked for: without a gross limit, nothing is scaled up past full
    // investment.
    double maxGross = Double.isFinite(limits.maxGross()) ? limits.maxGross() : Math.max(1, gross);
    double factor =
        Math.min(wanted / volatility, Math.min(maxGross / gross, limits.maxWeight() / largest));
    for (int j = 0; j < weights.length; j++) {
      weights[j] *= factor;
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
    recent.write(out);
  }

  public void read(DataInput in) throws IOException {
    recent.read(in);
  }
}
