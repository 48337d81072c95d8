package io.streamfolio.mandate;

import io.streamfolio.numerics.program.Curvature;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * What an allocator minimises over its instruments' weights w, given the holdings h: ½w'(S +
 * ridge·I)w + linear'w + Σ (penalty + costShare·cost)·|w − h|. Internal.
 *
 * @param risk S, or null for none
 * @param own the allocator's own limits, beside the portfolio's
 * @param shunned the instruments of which it holds as little as their bounds allow
 */
@SuppressWarnings("ArrayRecordComponent")
public record Objective(
    @Nullable Curvature risk,
    double ridge,
    double[] linear,
    double penalty,
    double costShare,
    @Nullable WeightLimits own,
    int[] shunned) {
  /** The least risk, with a pull along {@code linear}. */
  public static Objective ofRisk(Curvature risk, double ridge, double[] linear, WeightLimits own) {
    return new Objective(risk, ridge, linear, 0, 0, own, new int[0]);
  }

  /** The squared distance from a target. */
  static Objective nearest(double[] target) {
    return new Objective(
        null, 1, Arrays.stream(target).map(weight -> -weight).toArray(), 0, 0, null, new int[0]);
  }

  /** The same for all of a portfolio's instruments, of which it knows only these. */
  Objective spread(int[] members, int instruments) {
    if (members.length == instruments) {
      return this;
    }
    return new Objective(
        risk == null ? null : new Spread(risk, members, instruments),
        ridge,
        spread(linear, members, instruments),
        penalty,
        costShare,
        own,
        Arrays.stream(shunned).map(m -> members[m]).toArray());
  }

  /** The same for these instruments alone, among which are all that it knows. */
  Objective among(int[] kept) {
    Curvature narrower = risk;
    if (risk instanceof Spread wide) {
      int[] places = Arrays.stream(wide.members).map(j -> Arrays.binarySearch(kept, j)).toArray();
      narrower =
          places.length == kept.length ? wide.risk : new Spread(wide.risk, places, kept.length);
    }
    return new Objective(
        narrower, ridge, gather(linear, kept), penalty, costShare, null, new int[0]);
  }

  static double[] spread(double[] values, int[] members, int instruments) {
    double[] all = new double[instruments];
    for (int m = 0; m < members.length; m++) {
      all[members[m]] = values[m];
    }
    return all;
  }

  static double[] gather(double[] all, int[] members) {
    return Arrays.stream(members).mapToDouble(j -> all[j]).toArray();
  }

  /** The other instruments never move, so no solver asks for their columns. */
  @SuppressWarnings("ArrayRecordComponent")
  private record Spread(Curvature risk, int[] members, int instruments) implements Curvature {
    @Override
    public double trace() {
      return risk.trace() * instruments / members.length;
    }

    @Override
    public double[] column(int j) {
      return spread(risk.column(Arrays.binarySearch(members, j)), members, instruments);
    }

    @Override
    public void addTimes(double[] v, double[] out) {
      double[] product = new double[members.length];
      risk.addTimes(gather(v, members), product);
      for (int m = 0; m < members.length; m++) {
        out[members[m]] += product[m];
      }
    }
  }
}
