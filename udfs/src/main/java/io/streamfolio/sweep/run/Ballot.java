package io.streamfolio.sweep.run;

import io.streamfolio.numerics.ArrayIo;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Comparator;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The best candidate so far for each decision of a walk forward. The lowest point wins a tie. */
public final class Ballot implements Stateful {
  private record Decision(long row, int variant) {}

  /** A grid point, its recent Sharpe ratio, and the target that it would trade to. */
  @SuppressWarnings("ArrayRecordComponent")
  public record Pick(int point, double sharpe, double[] target) {}

  private static final Comparator<Decision> ORDER =
      Comparator.comparingLong(Decision::row).thenComparingInt(Decision::variant);

  private final Map<Decision, Pick> picks = new TreeMap<>(ORDER);
  private final Map<Decision, Mixture> mixtures = new TreeMap<>(ORDER);

  /** Adds a candidate to the blend of a decision. */
  void mix(long row, int variant, double weight, double[] target) {
    mixtures
        .computeIfAbsent(new Decision(row, variant), unused -> new Mixture(target.length))
        .add(weight, target);
  }

  /** The blend of a decision's candidates; null if it has none, or is not one that blends. */
  public double @Nullable [] blend(long row, int variant) {
    Mixture mixture = mixtures.get(new Decision(row, variant));
    return mixture == null ? null : mixture.target();
  }

  /** Whether a candidate would lead, and so is worth its {@link #offer}. */
  boolean leads(long row, int variant, int point, double sharpe) {
    Pick best = winner(row, variant);
    if (best == null) {
      return !Double.isNaN(sharpe);
    }
    double own = rounded(sharpe);
    double leading = rounded(best.sharpe);
    return own > leading || (own == leading && point < best.point);
  }

  /** Points that hold the same by different arithmetic tie, whatever their last bits. */
  private static double rounded(double sharpe) {
    return Math.rint(sharpe * 0x1p36);
  }

  /** The target must never change. */
  void offer(long row, int variant, int point, double sharpe, double[] target) {
    if (leads(row, variant, point, sharpe)) {
      picks.put(new Decision(row, variant), new Pick(point, sharpe, target));
    }
  }

  /** Takes in another's candidates. The order of merging makes no difference. */
  public void merge(Ballot other) {
    other.picks.forEach(
        (at, pick) -> offer(at.row, at.variant, pick.point, pick.sharpe, pick.target));
    other.mixtures.forEach((at, mixture) -> mixtures.merge(at, mixture, Mixture::plus));
  }

  public @Nullable Pick winner(long row, int variant) {
    return picks.get(new Decision(row, variant));
  }

  @Override
  public void write(DataOutput out) throws IOException {
    out.writeInt(picks.size());
    for (Map.Entry<Decision, Pick> entry : picks.entrySet()) {
      out.writeLong(entry.getKey().row);
      out.writeInt(entry.getKey().variant);
      out.writeInt(entry.getValue().point);
      out.writeDouble(entry.getValue().sharpe);
      ArrayIo.writeSized(out, entry.getValue().target);
    }
    out.writeInt(mixtures.size());
    for (Map.Entry<Decision, Mixture> entry : mixtures.entrySet()) {
      out.writeLong(entry.getKey().row);
      out.writeInt(entry.getKey().variant);
      entry.getValue().write(out);
    }
  }

  @Override
  public void read(DataInput in) throws IOException {
    for (int left = in.readInt(); left > 0; left--) {
      offer(in.readLong(), in.readInt(), in.readInt(), in.readDouble(), ArrayIo.readSized(in));
    }
    for (int left = in.readInt(); left > 0; left--) {
      mixtures.put(new Decision(in.readLong(), in.readInt()), Mixture.read(in));
    }
  }
}
