package io.streamfolio.numerics.symmetric;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.streamfolio.numerics.Kernels;
import java.util.Arrays;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.SingularValueDecomposition;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LeadingEigenpairsTest {
  private static RealMatrix random(long seed, int rows, int columns) {
    Random random = new Random(seed);
    double[][] entries = new double[rows][columns];
    for (double[] row : entries) {
      Arrays.setAll(row, j -> random.nextGaussian());
    }
    return MatrixUtils.createRealMatrix(entries);
  }

  /** Compares the values, and the projector, which is unique even where the vectors are not. */
  private static void assertSolves(RealMatrix x, int wanted, int expected) {
    int n = x.getColumnDimension();
    LeadingEigenpairs pairs = new LeadingEigenpairs(n, wanted);
    pairs.solve(x.transposeMultiply(x).getData(), n);
    SingularValueDecomposition svd = new SingularValueDecomposition(x);
    assertThat(pairs.found()).isEqualTo(expected);
    double largest = svd.getNorm() * svd.getNorm();
    for (int i = 0; i < expected; i++) {
      assertThat(pairs.value(i))
          .isCloseTo(Math.pow(svd.getSingularValues()[i], 2), within(1e-12 * largest));
    }
    RealMatrix found = MatrixUtils.createRealMatrix(Arrays.copyOf(pairs.vectors(), expected));
    RealMatrix direct = svd.getVT().getSubMatrix(0, expected - 1, 0, n - 1);
    assertThat(
            found
                .transposeMultiply(found)
                .subtract(direct.transposeMultiply(direct))
                .getFrobeniusNorm())
        .isLessThan(1e-9);
  }

  @Property(tries = 60, seed = "1")
  void agreesWithTheSvdAtAnySizeRankAndScale(
      @ForAll long seed,
      @ForAll @IntRange(min = 1, max = 110) int rows,
      @ForAll @IntRange(min = 1, max = 90) int columns,
      @ForAll @IntRange(min = 1, max = 60) int wanted,
      @ForAll @IntRange(min = -30, max = 30) int exponent) {
    RealMatrix x = random(seed, rows, columns).scalarMultiply(Math.pow(10, exponent));
    assertSolves(x, wanted, Math.min(wanted, Math.min(rows, columns)));
  }

  @ParameterizedTest
  @ValueSource(ints = {10, 80})
  void findsEveryCopyOfARepeatedValue(int n) {
    RealMatrix rotation = new SingularValueDecomposition(random(2, n, n)).getV();
    double[] sizes = new double[n];
    Arrays.fill(sizes, 0.1);
    System.arraycopy(new double[] {3, 3, 3, 2, 1}, 0, sizes, 0, 5);
    assertSolves(MatrixUtils.createRealDiagonalMatrix(sizes).multiply(rotation), 4, 4);
  }

  @ParameterizedTest
  @ValueSource(ints = {10, 80})
  void findsNothingInZerosAndRefusesNaN(int n) {
    LeadingEigenpairs pairs = new LeadingEigenpairs(n, 3);
    double[][] matrix = new double[n][n];
    pairs.solve(matrix, n);
    assertThat(pairs.found()).isZero();
    matrix[2][2] = Double.NaN;
    assertThatThrownBy(() -> pairs.solve(matrix, n)).isInstanceOf(ArithmeticException.class);
  }

  @Test
  void vectorKernelsGiveThePlainOnesBits() {
    Kernels vector = Kernels.forLength(1000);
    Kernels plain = new Kernels();
    assertThat(vector).isNotExactlyInstanceOf(Kernels.class);
    for (int n : new int[] {1, 7, 8, 67, 131}) {
      double[][] rows = random(n, 12, n).getData();
      double[][] results = new double[4][Math.max(n, 11)];
      vector.dots(rows, 11, rows[11], n, results[0]);
      plain.dots(rows, 11, rows[11], n, results[1]);
      vector.axpys(results[0], rows, 11, results[2], n);
      plain.axpys(results[1], rows, 11, results[3], n);
      assertThat(results[0]).isEqualTo(results[1]);
      assertThat(results[2]).isEqualTo(results[3]);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 7, 8, 16, 67, 131})
  void multipliesBySymmetricMatricesToTheSameBitsWithEitherKernel(int n) {
    RealMatrix rows = random(n, 5, n);
    RealMatrix matrix = rows.transposeMultiply(rows);
    double[] x = rows.getRow(0);
    double[] vector = new double[n];
    double[] plain = new double[n];
    Kernels.forLength(1000).multiplySymmetric(matrix.getData(), n, x, vector, new double[n]);
    new Kernels().multiplySymmetric(matrix.getData(), n, x, plain, new double[n]);
    assertThat(vector).isEqualTo(plain).containsExactly(matrix.operate(x), within(1e-11));
  }
}
