package io.streamfolio.numerics.symmetric;

import io.streamfolio.numerics.Kernels;
import io.streamfolio.numerics.Lanes;
import io.streamfolio.numerics.Matrix;
import java.util.Arrays;
import java.util.Random;
import org.jspecify.annotations.Nullable;

/**
 * The largest eigenvalues of a positive semidefinite matrix and their eigenvectors, without
 * allocating. Hipparchus offers only the whole decomposition, at O(n³).
 *
 * <p>A large matrix goes through Lanczos' iteration, fully reorthogonalised, at O(n²) a step. It
 * starts from a fixed random vector, so the result depends on the matrix alone, and no leading
 * vector is missed for being orthogonal to the data. Like any such iteration it sees a repeated
 * eigenvalue once. That is noticed when the matrix has few distinct eigenvalues; an exact tie among
 * the leading ones of an otherwise generic matrix is not.
 */
public final class LeadingEigenpairs {
  /** An eigenvalue that is not above this share of the largest counts as zero. */
  public static final double NEGLIGIBLE = 1e-12;

  /** Up to this order, reducing the whole matrix is as cheap as iterating. */
  private static final int SMALL = 48;

  /** The angle by which the leading subspace may be off. */
  private static final double TOLERANCE = 1e-11;

  /** A step this short, next to the trace, means that the iteration has nowhere left to go. */
  private static final double EXHAUSTED = 1e-14;

  /** What a whole reduction needs only while it runs. */
  private record Workspace(Reflections reflections, ImplicitQr qr, Matrix mixture) {}

  /**
   * By capacity and width. Thousands of small problems that each had their own would find none in
   * the cache.
   */
  private static final ThreadLocal<Workspace[][]> SHARED =
      ThreadLocal.withInitial(() -> new Workspace[SMALL + 1][SMALL / Lanes.WIDTH + 1]);

  private final Kernels kernels;
  private final ImplicitQr qr;
  private final double[] diagonal;
  private final double[] off;
  private final double[] scratch;
  private final double[] start;
  private final double[][] krylov;
  private final Matrix mixture;
  private final double[][] vectors;
  private final double[] values;
  private @Nullable Workspace own;
  private int found;

  /** Finds up to {@code count} pairs of matrices whose order is at most {@code capacity}. */
  public LeadingEigenpairs(int capacity, int count) {
    kernels = Kernels.forLength(capacity);
    qr = new ImplicitQr(capacity);
    diagonal = new double[capacity];
    off = new double[capacity];
    scratch = new double[capacity];
    start = new double[capacity];
    Random random = new Random(1);
    Arrays.setAll(start, j -> random.nextDouble() - 0.5);
    krylov = new double[capacity + 1][];
    vectors = new double[Math.min(count, capacity)][capacity];
    values = new double[vectors.length];
    mixture = new Matrix(capacity, vectors.length);
  }

  /** Whether a matrix of this order goes through Lanczos' iteration. */
  public static boolean iterates(int order) {
    return order > SMALL;
  }

  /**
   * Solves the leading n × n block of a matrix, of which both triangles are given.
   *
   * @throws ArithmeticException if it is not finite
   */
  public void solve(double[][] a, int n) {
    int wanted = Math.min(vectors.length, n);
    int steps = iterates(n) ? iterate(a, n, wanted) : 0;
    if (steps > 0) {
      combine(steps, n, wanted);
    } else {
      reduce(a, n, wanted);
    }
  }

  /** How many of the pairs asked for have an eigenvalue that is not {@link #NEGLIGIBLE}. */
  public int found() {
    return found;
  }

  /** The i-th largest eigenvalue of those {@link #found}, from 0. */
  public double value(int i) {
    return values[i];
  }

  /** The unit eigenvectors, largest first. They are only to be read, and until the next solve. */
  public double[][] vectors() {
    return vectors;
  }

  private void count(ImplicitQr solved, int available) {
    found = 0;
    while (found < available && solved.value(found) > NEGLIGIBLE * solved.value(0)) {
      values[found] = solved.value(found);
      found++;
    }
  }

  private Workspace workspace() {
    int capacity = start.length;
    if (iterates(capacity)) {
      own = own == null ? new Workspace(new Reflections(capacity), qr, mixture) : own;
      return own;
    }
    Workspace[] shared = SHARED.get()[capacity];
    int sets = mixture.stride() / Lanes.WIDTH;
    if (shared[sets] == null) {
      shared[sets] =
          new Workspace(
              new Reflections(capacity),
              new ImplicitQr(capacity),
              new Matrix(capacity, vectors.length));
    }
    return shared[sets];
  }

  private void reduce(double[][] a, int n, int wanted) {
    Workspace space = workspace();
    space.reflections.reduce(a, n, diagonal, off);
    space.qr.solve(diagonal, off, n);
    count(space.qr, wanted);
    space.qr.vectors(space.mixture, found);
    space.reflections.restore(space.mixture, found);
    for (int i = 0; i < found; i++) {
      for (int j = 0; j < n; j++) {
        vectors[i][j] = space.mixture.get(j, i);
      }
    }
  }

  private void combine(int steps, int n, int wanted) {
    count(qr, Math.min(wanted, steps));
    qr.vectors(mixture, found);
    for (int i = 0; i < found; i++) {
      for (int k = 0; k < steps; k++) {
        scratch[k] = mixture.get(k, i);
      }
      Arrays.fill(vectors[i], 0);
      kernels.axpys(scratch, krylov, steps, vectors[i], n);
    }
  }

  /** Returns the number of steps taken, or 0 if a leading eigenvalue may have been missed. */
  private int iterate(double[][] a, int n, int wanted) {
    double trace = 0;
    for (int i = 0; i < n; i++) {
      trace += a[i][i];
    }
    double unseen = trace;
    System.arraycopy(start, 0, basis(0), 0, n);
    divide(krylov[0], Math.sqrt(kernels.dot(start, start, n)), n);
    int nextCheck = 2 * wanted + 14;
    for (int steps = 1; ; steps++) {
      double length = extend(a, n, steps - 1);
      unseen -= diagonal[steps - 1];
      if (steps == n || !(length > EXHAUSTED * trace)) {
        qr.solve(diagonal, off, steps);
        // No eigenvalue that is left can exceed the part of the trace that is left.
        double least = steps < wanted ? 0 : qr.value(wanted - 1);
        return unseen <= Math.max(least, NEGLIGIBLE * qr.value(0)) ? steps : 0;
      }
      if (steps == nextCheck) {
        if (hasConverged(steps, wanted)) {
          return steps;
        }
        nextCheck += Math.max(3, steps / 8);
      }
      divide(krylov[steps], length, n);
    }
  }

  /** Finds the direction that follows vector k, and returns its length. */
  private double extend(double[][] a, int n, int k) {
    double[] next = basis(k + 1);
    kernels.multiplySymmetric(a, n, krylov[k], next, scratch);
    diagonal[k] = kernels.dot(next, krylov[k], n);
    kernels.axpy(-diagonal[k], krylov[k], next, n);
    if (k > 0) {
      kernels.axpy(-off[k - 1], krylov[k - 1], next, n);
    }
    // What is left along the earlier vectors is rounding error, so one more pass removes it.
    kernels.dots(krylov, k + 1, next, n, scratch);
    for (int i = 0; i <= k; i++) {
      scratch[i] = -scratch[i];
    }
    kernels.axpys(scratch, krylov, k + 1, next, n);
    off[k] = Math.sqrt(kernels.dot(next, next, n));
    return off[k];
  }

  /** A vector is off by at most its residual over its distance from the rest of the spectrum. */
  private boolean hasConverged(int steps, int wanted) {
    qr.solve(diagonal, off, steps);
    qr.lastEntries(scratch);
    count(qr, wanted);
    for (int i = 0; i < found; i++) {
      if (Math.abs(off[steps - 1] * scratch[i]) > TOLERANCE * (qr.value(i) - qr.value(found))) {
        return false;
      }
    }
    return true;
  }

  private double[] basis(int k) {
    if (krylov[k] == null) {
      krylov[k] = new double[start.length];
    }
    return krylov[k];
  }

  private static void divide(double[] vector, double by, int n) {
    double factor = 1 / by;
    for (int j = 0; j < n; j++) {
      vector[j] *= factor;
    }
  }
}
