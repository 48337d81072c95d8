package io.streamfolio.numerics.program;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/**
 * Minimises a program's objective plus its {@link Springs}, within the bounds. Each variable rests
 * on a bound or a kink, or is free between two of them, where the objective is smooth.
 */
final class ActiveSet {
  /** The rounding of a gradient, as a share of the stiffness. */
  private static final double ROUNDING = 2e-15;

  private static final int REFINEMENTS = 4;

  private record Escape(int variable, boolean upwards, double gain) {}

  private final QuadraticProgram program;
  private final SumLimit[] limits;
  private final double stiffness;
  private final Springs springs;
  private final FaceFactor face;
  private final double[] point;

  /** The gradient without kinks and springs. Between refreshes only the free variables' is kept. */
  private final double[] smooth;

  // A free variable's interval, and its slopes there: in the limits, and in its penalty.
  private final double[] from;
  private final double[] to;
  private final double[][] slopes;
  private final double[] tilts;
  private final boolean[] free;

  // By place in the face.
  private final double[] gradient;
  private final double[] step;

  ActiveSet(QuadraticProgram program, double[] start, double stiffness) {
    this.program = program;
    this.stiffness = stiffness;
    limits = program.limits().toArray(SumLimit[]::new);
    springs = new Springs(program.limits(), stiffness);
    face = new FaceFactor(program);
    int n = start.length;
    point = new double[n];
    smooth = new double[n];
    from = new double[n];
    to = new double[n];
    slopes = new double[n][];
    tilts = new double[n];
    free = new boolean[n];
    gradient = new double[n];
    step = new double[n];
    for (int j = 0; j < n; j++) {
      point[j] = Math.max(program.lower()[j], Math.min(start[j], program.upper()[j]));
      enclose(j, true);
      if (from[j] < point[j] && point[j] < to[j]) {
        release(j, true);
      }
    }
  }

  double[] point() {
    return point.clone();
  }

  /** Σ|w|, but at least 1: what rounding is in proportion to. */
  double size() {
    double size = 0;
    for (double value : point) {
      size += Math.abs(value);
    }
    return Math.max(1, size);
  }

  /** Without the springs, at the last minimum. */
  double objective() {
    double sum = 0;
    for (int j = 0; j < point.length; j++) {
      sum +=
          point[j] * (smooth[j] + program.linear()[j]) / 2
              + program.penalties()[j] * Math.abs(point[j] - program.anchors()[j]);
    }
    return sum;
  }

  /** Goes on from the present point, and returns the springs' forces at the minimum. */
  double[] minimise(double[] multipliers) {
    double slack = 1;
    int refinements = 0;
    refresh(multipliers);
    for (int round = 0; round < 200 + 20 * point.length; round++) {
      double moved = descend();
      refresh(multipliers);
      double[] forces = springs.forces();
      double size = size();
      if (!Double.isFinite(size)) {
        break;
      }
      // Variables that are freed only by rounding go nowhere.
      slack *= round > 0 && moved <= 1e-15 * size ? 2 : 1;
      double tolerance = slack * ROUNDING * (stiffness * size + QuadraticProgram.largest(forces));
      if (!releaseBest(forces, tolerance)
          && (findGradient(forces) <= tolerance || ++refinements > REFINEMENTS)) {
        return forces;
      }
    }
    throw new ArithmeticException("the weights did not settle within the limits");
  }

  private void refresh(double[] multipliers) {
    for (int j = 0; j < point.length; j++) {
      smooth[j] = program.linear()[j] + program.ridge() * point[j];
    }
    Curvature curvature = program.curvature();
    if (curvature != null) {
      curvature.addTimes(point, smooth);
    }
    springs.measure(point, multipliers);
    face.refresh();
  }

  /** Finds the interval that a variable enters by moving up or down. */
  private void enclose(int j, boolean upwards) {
    from[j] = program.lower()[j];
    to[j] = program.upper()[j];
    if (program.penalties()[j] != 0) {
      cut(j, program.anchors()[j], upwards);
    }
    for (SumLimit limit : limits) {
      if (j < limit.centres().length) {
        cut(j, limit.centres()[j], upwards);
      }
    }
  }

  private void cut(int j, double kink, boolean upwards) {
    if (SumLimit.side(point[j], kink, upwards) > 0) {
      from[j] = Math.max(from[j], kink);
    } else {
      to[j] = Math.min(to[j], kink);
    }
  }

  private double tilt(int j, boolean upwards) {
    return program.penalties()[j] * SumLimit.side(point[j], program.anchors()[j], upwards);
  }

  private void release(int j, boolean upwards) {
    enclose(j, upwards);
    slopes[j] = new double[limits.length];
    Arrays.setAll(slopes[j], r -> limits[r].slope(j, point[j], upwards));
    tilts[j] = tilt(j, upwards);
    free[j] = true;
    face.add(j, slopes[j]);
  }

  /** Frees those that gain most by moving. Of any number of them, at least one then does move. */
  private boolean releaseBest(double[] forces, double tolerance) {
    List<Escape> escapes = new ArrayList<>();
    for (int j = 0; j < point.length; j++) {
      double up = !free[j] && point[j] < program.upper()[j] ? -slope(j, true, forces) : 0;
      double down = !free[j] && point[j] > program.lower()[j] ? slope(j, false, forces) : 0;
      if (Math.max(up, down) > tolerance) {
        escapes.add(new Escape(j, up > down, Math.max(up, down)));
      }
    }
    escapes.sort(Comparator.comparingDouble(escape -> -escape.gain));
    for (Escape escape : escapes.subList(0, Math.min(escapes.size(), 4 + face.size() / 2))) {
      release(escape.variable, escape.upwards);
    }
    return !escapes.isEmpty();
  }

  private double slope(int j, boolean upwards, double[] forces) {
    double slope = smooth[j] + tilt(j, upwards);
    for (int r = 0; r < forces.length; r++) {
      slope += forces[r] == 0 ? 0 : forces[r] * limits[r].slope(j, point[j], upwards);
    }
    return slope;
  }

  /** Finds the free variables' gradient, and returns its largest entry. */
  private double findGradient(double[] forces) {
    double largest = 0;
    for (int k = 0; k < face.size(); k++) {
      int j = face.variable(k);
      double slope = smooth[j] + tilts[j];
      for (int r = 0; r < forces.length; r++) {
        slope += forces[r] * slopes[j][r];
      }
      gradient[k] = slope;
      largest = Math.max(largest, Math.abs(slope));
    }
    return largest;
  }

  /** Takes Newton steps until one goes its whole length, and returns the longest move. */
  private double descend() {
    double moved = 0;
    double[] bends = new double[point.length];
    for (int spare = 2 * limits.length + 2; spare > 0 && face.size() > 0; ) {
      var unused = findGradient(springs.forces());
      int count = face.size();
      for (int k = 0; k < count; k++) {
        step[k] = -gradient[k];
      }
      int[] taut = springs.taut();
      double[] resisted = face.solve(step, taut, stiffness);
      double[] rates = new double[limits.length];
      double slope = 0;
      double bend = 0;
      for (int k = 0; k < count; k++) {
        double[] own = slopes[face.variable(k)];
        for (int r = 0; r < rates.length; r++) {
          rates[r] += own[r] * step[k];
        }
        // Q·step, which the system that was solved gives without a product.
        bends[k] = -gradient[k];
        for (int a = 0; a < taut.length; a++) {
          bends[k] -= own[taut[a]] * resisted[a];
        }
        slope += gradient[k] * step[k];
        bend += bends[k] * step[k];
      }
      double length = springs.bestLength(rates, slope, bend);
      for (int k = 0; k < count; k++) {
        length = Math.min(length, room(k));
      }
      moved = Math.max(moved, advance(length, bends));
      springs.move(length, rates);
      if (face.size() == count) {
        spare = (length == 1 && Arrays.equals(taut, springs.taut())) || length == 0 ? 0 : spare - 1;
      }
    }
    return moved;
  }

  /** The length of step that takes a free variable to the end of its interval. */
  private double room(int k) {
    int j = face.variable(k);
    return step[k] == 0
        ? Double.POSITIVE_INFINITY
        : ((step[k] > 0 ? to[j] : from[j]) - point[j]) / step[k];
  }

  private double advance(double length, double[] bends) {
    double moved = 0;
    for (int k = face.size() - 1; k >= 0; k--) {
      int j = face.variable(k);
      smooth[j] += length * bends[k];
      moved = Math.max(moved, Math.abs(length * step[k]));
      if (room(k) <= length) {
        point[j] = step[k] > 0 ? to[j] : from[j];
        free[j] = false;
        face.remove(k);
      } else {
        point[j] = Math.max(from[j], Math.min(point[j] + length * step[k], to[j]));
      }
    }
    return moved;
  }
}
