package io.streamfolio.allocators;

import static java.lang.Double.POSITIVE_INFINITY;

import io.streamfolio.numerics.ArrayIo;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;

/** The limits and the inertia that {@code var} and {@code o-var} obey, and their last target. */
final class Mandate {
  static final Parameter GROSS =
      Parameter.real(
              "gross", 1, 1, POSITIVE_INFINITY, "Largest sum of the weights' sizes; 1 is long-only")
          .orByDefault("none");
  static final Parameter MAX_WEIGHT =
      Parameter.positive("max-weight", 1, POSITIVE_INFINITY, "Largest size of one weight")
          .orByDefault("none");
  static final Parameter INERTIA =
      Parameter.real(
          "inertia", 0, 0, 1e12, "Pull towards the previous target; 1 goes about half way");

  private final Limits limits;
  private final double inertia;
  private final double[] previous;
  private boolean hasPrevious;

  private Mandate(Limits limits, double inertia, double[] previous) {
    this.limits = limits;
    this.inertia = inertia;
    this.previous = previous;
  }

  static Mandate free(int instruments) {
    return new Mandate(Limits.NONE, 0, new double[instruments]);
  }

  /**
   * The tighter of the spec's limits and the portfolio's. The portfolio checks its own.
   *
   * @throws io.streamfolio.BadInputException if no fully invested weights keep the spec's limits
   */
  static Mandate of(Spec spec, Setting setting) {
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
    return new Mandate(limits, spec.real(INERTIA), new double[setting.instruments()]);
  }

  private static double limit(Spec spec, Parameter parameter) {
    return spec.is(parameter, "none") ? POSITIVE_INFINITY : spec.real(parameter);
  }

  /** Whether the closed form applies. */
  boolean isFree() {
    return limits.equals(Limits.NONE) && inertia() == 0;
  }

  /** The inertia of the coming decision. The first has nothing to stay near. */
  double inertia() {
    return hasPrevious ? inertia : 0;
  }

  /** False if so many instruments have left that all the others must be at the largest weight. */
  boolean leavesChoice() {
    return limits.allowsFullInvestment(previous.length);
  }

  /** Equal weights, as far as the largest weight allows. The remainder is cash. */
  void evenWeights(double[] weights) {
    Arrays.fill(weights, Math.min(1.0 / weights.length, limits.maxWeight()));
  }

  ConstrainedVariance problem(Scatter scatter) {
    return new ConstrainedVariance(scatter, limits, inertia(), previous);
  }

  /** Where the solver starts. */
  double[] start() {
    double[] start = previous.clone();
    if (!hasPrevious) {
      evenWeights(start);
    }
    return start;
  }

  void decided(double[] weights) {
    System.arraycopy(weights, 0, previous, 0, previous.length);
    hasPrevious = true;
  }

  /** The last target held nothing of a joiner. */
  Mandate follow(UniverseChange change) {
    Mandate next = new Mandate(limits, inertia, change.vector(previous, j -> 0));
    next.hasPrevious = hasPrevious;
    return next;
  }

  void write(DataOutput out) throws IOException {
    out.writeBoolean(hasPrevious);
    ArrayIo.write(out, previous);
  }

  void read(DataInput in) throws IOException {
    hasPrevious = in.readBoolean();
    ArrayIo.read(in, previous);
  }
}
