package io.streamfolio.accounting;


import io.streamfolio.StatePart;
import io.streamfolio.allocators.Limits;
import io.streamfolio.allocators.RowWindow;
import io.streamfolio.numerics.ArrayIo;
import io.streamfolio.numerics.Lanes;
import io.streamfolio.numerics.Matrix;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Makes a target tradable: members only, within the limits, and at the volatility asked for. */
public final class RiskControl {
  /** Volatility is measured over this many past rows. */
  private static final int VOLATILITY_ROWS = 60;

  private static final StatePart PART = new StatePart("risk", 1);

  private final boolean remembers;
  private final double[] scratch;

  /** Those of the previous row, who are the columns of {@code recent}. */
  private int[] members = new int[0];

  private RowWindow recent = new RowWindow(VOLATILITY_ROWS, 0);

  /** The same rows by slot, with a column for every instrument. Null if it is out of date. */
  private @Nullable Matrix table;

  private Lanes earned = new Lanes(0, 1);
  private double[] own = new double[0];
  private final double[] volatilities = new double[Lanes.WIDTH];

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
      int slot = recent.add(scratch);
      if (table != null) {
        enter(table, slot);
      }
    }
    if (row.change() != null) {
      // The zeros before a joiner's first price would pass for calm, and invite leverage.
      recent = recent.follow(row.change(), false);
      table = null;
    }
    members = row.members();
  }

  private void enter(Matrix rows, int slot) {
    for (int m = 0; m < members.length; m++) {
      rows.set(slot, members[m], recent.slots()[slot][m]);
    }
  }

  /** Whether the terms have limits or a volatility target. */
  public static boolean restricts(Terms terms) {
    return !terms.limits().equals(Limits.NONE)
        || Double.isFinite(terms.number(Option.TARGET_VOLATILITY));
  }

  /** Adjusts a target in place, at a decision on the row just observed. NaN stays NaN. */
  public void adjust(double[] weights, Row row, Terms terms) {
    if (!row.mayHoldAll() || restricts(terms)) {
      Lanes lane = new Lanes(weights.length, 1);
      lane.set(0, weights);
      adjust(1, lane, row, List.of(terms));
      lane.get(0, weights);
    }
  }

  /** The same for all the lanes whose bits are set, each under its own terms. */
  public void adjust(int lanes, Lanes targets, Row row, List<Terms> terms) {
    int scaled = 0;
    for (int left = lanes; left != 0; left &= left - 1) {
      int lane = Integer.numberOfTrailingZeros(left);
      Limits limits = terms.get(lane).limits();
      if (!row.mayHoldAll() || !limits.equals(Limits.NONE)) {
        limit(targets, lane, row, limits);
      }
      scaled |= Double.isFinite(terms.get(lane).number(Option.TARGET_VOLATILITY)) ? 1 << lane : 0;
    }
    if (scaled == 0 || recent.size() < 2) {
      return;
    }
    measure(targets);
    for (; scaled != 0; scaled &= scaled - 1) {
      int lane = Integer.numberOfTrailingZeros(scaled);
      Terms each = terms.get(lane);
      double wanted = each.number(Option.TARGET_VOLATILITY) / Math.sqrt(each.periodsPerYear());
      scale(targets.get(lane, scratch), volatilities[lane], wanted, each.limits());
      targets.set(lane, scratch);
    }
  }

  private void limit(Lanes targets, int lane, Row row, Limits limits) {
    int[] held = row.members();
    if (own.length != held.length) {
      own = new double[held.length];
    }
    for (int m = 0; m < held.length; m++) {
      own[m] = row.investable() ? targets.get(held[m], lane) : 0;
    }
    if (!Ledger.isFinite(own)) {
      return;
    }
    limits.project(own);
    if (held.length < targets.length()) {
      targets.fill(lane, 0);
    }
    for (int m = 0; m < held.length; m++) {
      targets.set(held[m], lane, own[m]);
    }
  }

  private static void scale(double[] weights, double volatility, double wanted, Limits limits) {
    if (!(volatility > Metrics.NO_MOVEMENT)) {
      return;
    }
    double gross = 0;
    double largest = 0;
    for (double weight : weights) {
      gross += Math.abs(weight);
      largest = Math.abs(weight) > largest ? Math.abs(weight) : largest;
    }
    // Leverage has to be asked for, by a gross limit.
    double maxGross = Double.isFinite(limits.maxGross()) ? limits.maxGross() : Math.max(1, gross);
    double factor =
        Math.min(wanted / volatility, Math.min(maxGross / gross, limits.maxWeight() / largest));
    for (int j = 0; j < weights.length; j++) {
      // The product can round to just above the limit.
      double weight = weights[j] * factor;
      weights[j] =
          Math.abs(weight) > limits.maxWeight()
              ? Math.copySign(limits.maxWeight(), weight)
              : weight;
    }
  }

  /** Finds the volatility that each lane's weights would have had over the recent rows. */
  private void measure(Lanes weights) {
    int rows = recent.size();
    if (table == null) {
      table = new Matrix(VOLATILITY_ROWS, scratch.length);
      for (int slot = 0; slot < rows; slot++) {
        enter(table, slot);
      }
    }
    if (earned.length() != rows || earned.width() != weights.width()) {
      earned = new Lanes(rows, weights.width());
    }
    table.times(0, rows, weights, earned);
    for (int lane = 0; lane < earned.width(); lane++) {
      // Measured from one of them, so that steady returns have no variance.
      double sum = 0;
      double squares = 0;
      for (int slot = 1; slot < rows; slot++) {
        double deviation = earned.get(slot, lane) - earned.get(0, lane);
        sum += deviation;
        squares += deviation * deviation;
      }
      volatilities[lane] = Math.sqrt((squares - sum * sum / rows) / (rows - 1));
    }
  }

  public void write(DataOutput output) throws IOException {
    PART.write(
        output,
        out -> {
          ArrayIo.writeInts(out, members);
          recent.write(out);
        });
  }

  /** Reads what this or an earlier release wrote. */
  public void read(DataInput input) throws IOException {
    PART.read(
        input,
        (in, version) -> {
          members = ArrayIo.readInts(in);
          recent = new RowWindow(VOLATILITY_ROWS, members.length);
          recent.read(in);
        });
  }
}
