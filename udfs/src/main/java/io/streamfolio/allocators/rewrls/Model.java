package io.streamfolio.allocators.rewrls;

import io.streamfolio.allocators.AllocatorType;
import io.streamfolio.allocators.Parameter;
import io.streamfolio.allocators.Spec;
import java.util.Arrays;

/**
 * The parameters of R-EWRLS, but for λ, which belongs to a lane of the {@link Recursion}.
 *
 * @param rank how many singular vectors to keep, or {@link Subspace#AUTO}
 * @param published whether to follow the paper where the stable variant departs from it
 * @param budget whether weights sum to one, and not their sizes
 */
public record Model(
    int rank,
    int window,
    int scaleWindow,
    double nu,
    boolean huber,
    boolean published,
    boolean budget) {
  public static final Parameter LAMBDA = Parameter.positive("lambda", 0.8, 1, "Forgetting factor");
  private static final Parameter RANK =
      Parameter.integer("rank", 5, 1, 100_000, "Singular vectors kept; auto chooses on each row")
          .or("auto");
  private static final Parameter WINDOW =
      Parameter.integer("window", 250, 1, 1_000_000, "Rows that the singular vectors come from");
  private static final Parameter SCALE_WINDOW =
      Parameter.integer("scale-window", 20, 1, 100_000, "Rows that the medians come from");
  private static final Parameter NU =
      Parameter.real("nu", 0.99, 0, 1, "Smoothing of the robust scale");
  private static final Parameter LOSS =
      Parameter.choice("loss", "Loss that weighs each row", "logcosh", "huber");
  private static final Parameter VARIANT =
      Parameter.choice(
          "variant", "The paper's recursion is chaotic; stable mends it", "stable", "published");
  private static final Parameter NORMALISE =
      Parameter.choice(
          "normalise",
          "Whether the sizes of the weights sum to 1, or the weights do; auto is gross, but budget"
              + " if published",
          "auto",
          "gross",
          "budget");

  public static final AllocatorType TYPE =
      AllocatorType.of(
          "r-ewrls",
          "Robust recursive least squares on denoised returns",
          (spec, setting) -> new REwrls(of(spec), spec.real(LAMBDA), setting),
          LAMBDA,
          RANK,
          WINDOW,
          SCALE_WINDOW,
          NU,
          LOSS,
          VARIANT,
          NORMALISE);

  public static Model of(Spec spec) {
    boolean published = spec.is(VARIANT, "published");
    return new Model(
        spec.is(RANK, "auto") ? Subspace.AUTO : spec.integer(RANK),
        spec.integer(WINDOW),
        spec.integer(SCALE_WINDOW),
        spec.real(NU),
        spec.is(LOSS, "huber"),
        published,
        spec.is(NORMALISE, "auto") ? published : spec.is(NORMALISE, "budget"));
  }

  /**
   * Turns coefficients into weights: BB'(β/σ), or β if published, then normalised.
   *
   * @param beta the coefficients, which are overwritten
   * @param basis the rows of B', of which the first {@code kept} count
   */
  public void target(double[] beta, double[] sigma, double[][] basis, int kept, double[] weights) {
    if (published) {
      System.arraycopy(beta, 0, weights, 0, weights.length);
    } else {
      for (int j = 0; j < weights.length; j++) {
        beta[j] /= sigma[j];
      }
      Subspace.project(beta, basis, kept, weights);
    }
    double sum = 0;
    double gross = 0;
    for (double weight : weights) {
      sum += weight;
      gross += Math.abs(weight);
    }
    if (gross == 0) {
      Arrays.fill(weights, 1.0 / weights.length);
      return;
    }
    double total = budget ? sum : gross;
    for (int j = 0; j < weights.length; j++) {
      weights[j] /= total;
    }
  }
}
