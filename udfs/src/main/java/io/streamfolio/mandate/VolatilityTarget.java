package io.streamfolio.mandate;

import io.streamfolio.Relisting;
import io.streamfolio.StatePart;
import io.streamfolio.market.MarketRow;
import io.streamfolio.market.MemberChange;
import io.streamfolio.market.RowRing;
import io.streamfolio.numerics.ArrayIo;
import io.streamfolio.numerics.Lanes;
import io.streamfolio.numerics.Matrix;
import io.streamfolio.numerics.Simplex;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Scales targets to the volatility asked for, by what they would have had over the recent rows. */
final class VolatilityTarget {
  private static final int ROWS = 60;

  private static final StatePart PART = new StatePart("risk", 1);

  private final double[] scratch;
  private final double[] volatilities = new double[Lanes.WIDTH];

  /** Those of the previous row, who are the columns of {@code recent}. */
  private int[] members = new int[0];

  private RowRing recent = new RowRing(ROWS, 0);

  /** The same rows by slot, with a column for every instrument. Null if it is out of date. */
  private @Nullable Matrix table;

  private Lanes earned = new Lanes(0, 1);

  VolatilityTarget(int instruments) {
    scratch = new double[instruments];
  }

  /** Takes every row, from row 0. */
  void observe(MarketRow row) {
    if (row.number() == 0) {
      recent = new RowRing(ROWS, row.members().length);
    } else {
      for (int m = 0; m < members.length; m++) {
        scratch[m] = row.returns()[members[m]];
      }
      int slot = recent.add(scratch);
      if (table != null) {
        enter(table, slot);
      }
    }
    MemberChange change = row.change();
    if (change != null) {
      // The zeros before a joiner's first price would pass for calm, and invite leverage.
      RowRing followed = new RowRing(ROWS, change.instruments());
      recent.copyTo(followed, change, false);
      recent = followed;
      table = null;
    }
    members = row.members();
  }

  private void enter(Matrix rows, int slot) {
    for (int m = 0; m < members.length; m++) {
      rows.set(slot, members[m], recent.slots()[slot][m]);
    }
  }

  /** Scales the lanes whose bits are set, each under its own mandate. */
  void scale(int lanes, Lanes targets, List<? extends Mandate> mandates) {
    if (lanes == 0 || recent.size() < 2) {
      return;
    }
    measure(targets);
    for (int left = lanes; left != 0; left &= left - 1) {
      int lane = Integer.numberOfTrailingZeros(left);
      Mandate own = mandates.get(lane);
      scale(targets.get(lane, scratch), volatilities[lane], own.volatilityPerRow(), own.limits());
      targets.set(lane, scratch);
    }
  }

  private static void scale(
      double[] weights, double volatility, double wanted, WeightLimits limits) {
    if (!(volatility > Simplex.NO_MOVEMENT)) {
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
      table = new Matrix(ROWS, scratch.length);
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

  void write(DataOutput output) throws IOException {
    PART.write(
        output,
        out -> {
          ArrayIo.writeInts(out, members);
          recent.write(out);
        });
  }

  /** Reads what this or an earlier release wrote. */
  void read(DataInput input) throws IOException {
    PART.read(
        input,
        (in, version) -> {
          members = Relisting.places(in, ArrayIo.readInts(in));
          recent = new RowRing(ROWS, members.length);
          recent.read(in);
        });
  }
}
