package io.streamfolio.allocators.variance.solver;

import static java.lang.Double.POSITIVE_INFINITY;

import io.streamfolio.allocators.Limits;
import io.streamfolio.allocators.Parameter;
import io.streamfolio.allocators.Setting;
import io.streamfolio.allocators.Spec;
import io.streamfolio.allocators.UniverseChange;
import io.streamfolio.mandate.Objective;
import io.streamfolio.numerics.ArrayIo;
import io.streamfolio.numerics.Lanes;
import io.streamfolio.numerics.program.Curvature;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;

/** The limits and the inertia that {@code var} and {@code o-var} obey, and their last target. */
public final class Constraints {
  public static final Parameter GROSS =
      Parameter.real(
              "gross", 1, 1, POSITIVE_INFINITY, "Largest sum of the weights' sizes; 1 is long-only")
          .orByDefault("none");
  public static final Parameter MAX_WEIGHT =
      Parameter.positive("max-weight", 1, POSITIVE_INFINITY, "Largest size of one weight")
          .orByDefault("none");
  public static final Parameter INERTIA =
      Parameter.real(
          "inertia", 0, 0, 1e12, "Pull towards the previous target; 1 goes about half way");

  private final Limits limits;
  private final boolean unlimited;
  private final double inertia;
  private final double[] previous;
  private boolean hasPrevious;

  private Constraints(Limits limits, double inertia, double[] previous) {
    this.limits = limits;
    unlimited = limits.equals(Limits.NONE);
    this.inertia = inertia;
    this.previous = previous;
  }

  public static Constraints free(int instruments) {
    return new Constraints(Limits.NONE, 0, new double[instruments]);
  }

  /**
   * The tighter of the spec's limits and the portfolio's. The portfolio checks its own.
   *
   * @throws io.streamfolio.BadInputException if no fully invested weights keep the spec's limits
   */
  public static Constraints of(Spec spec, Setting setting) {
    Limits own = new Limits(false, limit(spec, MAX_WEIGHT), limit(spec, GROSS));
    Limits shared = setting.limits();
    own.requireRoom(setting.listed(), spec.type().name() + ": max-weight=");
    double gross = Math.min(own.maxGross(), shared.maxGross());
    boolean longOnly = shared.longOnly() || gross == 1;
    Limits limits =
        new Limits(
            longOnly,
            Math.min(own.maxWeight(), shared.maxWeight()),
            longOnly ? POSITIVE_INFINITY : gross);
    return new Constraints(limits, spec.real(INERTIA), new double[setting.instruments()]);
  }

  /** Whether a spec's targets are pulled towards its earlier ones. */
  public static boolean hasInertia(Spec spec) {
    return spec.real(INERTIA) > 0;
  }

  private static double limit(Spec spec, Parameter parameter) {
    return spec.is(parameter, "none") ? POSITIVE_INFINITY : spec.real(parameter);
  }

  /** Whether the closed form applies. */
  public boolean isFree() {
    return unlimited && inertia() == 0;
  }

  /** Whether the closed form's weights are within the limits, and so the optimum under them. */
  public boolean allow(Lanes weights, int lane) {
    return unlimited || limits.allows(weights.get(lane, new double[previous.length]));
  }

  /** The inertia of the coming decision. The first has nothing to stay near. */
  public double inertia() {
    return hasPrevious ? inertia : 0;
  }

  /** False if so many instruments have left that all the others must be at the largest weight. */
  public boolean leavesChoice() {
    return limits.allowsFullInvestment(previous.length);
  }

  /** Each of equal weights, as far as the largest weight allows. The remainder is cash. */
  public double evenWeight() {
    return Math.min(1.0 / previous.length, limits.maxWeight());
  }

  public ConstrainedVariance problem(RiskMatrix risk) {
    return new ConstrainedVariance(risk, limits, inertia(), previous);
  }

  /** The same problem at one δ, for the mandate to solve. */
  public Objective objective(Curvature risk, double delta) {
    double pull = inertia() * (risk.trace() / previous.length + delta);
    return Objective.ofRisk(
        risk,
        delta + pull,
        Arrays.stream(previous).map(weight -> 0 - pull * weight).toArray(),
        limits);
  }

  /** Takes the solution of an {@link #objective}. */
  public void solved(double[] weights) {
    System.arraycopy(weights, 0, previous, 0, previous.length);
    hasPrevious = true;
  }

  /** Where the solver starts. */
  public double[] start() {
    double[] start = previous.clone();
    if (!hasPrevious) {
      Arrays.fill(start, evenWeight());
    }
    return start;
  }

  public void decided(Lanes weights, int lane) {
    if (inertia > 0 || !isFree()) {
      weights.get(lane, previous);
    }
    hasPrevious = true;
  }

  /** The last target held nothing of a joiner. */
  public Constraints follow(UniverseChange change) {
    Constraints next = new Constraints(limits, inertia, change.vector(previous, j -> 0));
    next.hasPrevious = hasPrevious;
    return next;
  }

  public void write(DataOutput out) throws IOException {
    out.writeBoolean(hasPrevious);
    ArrayIo.write(out, previous);
  }

  public void read(DataInput in) throws IOException {
    hasPrevious = in.readBoolean();
    ArrayIo.read(in, previous);
  }
}
