package io.streamfolio.allocators.rewrls;

import io.streamfolio.allocators.Parameter;
import io.streamfolio.allocators.Spec;

/**
 * The parameters of R-EWRLS.
 *
 * @param rank how many singular vectors to keep, or {@link Subspace#AUTO}
 * @param published whether to follow the paper where the stable variant departs from it
 * @param budget whether weights sum to one, and not their sizes
 */
record Model(
    double lambda,
    int rank,
    int window,
    int scaleWindow,
    double nu,
    boolean huber,
    boolean published,
    boolean budget) {
  private static final Parameter LAMBDA = Parameter.positive("lambda", 0.8, 1, "Forgetting factor");
  static final Parameter RANK =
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

  static Parameter[] parameters() {
    return new Parameter[] {LAMBDA, RANK, WINDOW, SCALE_WINDOW, NU, LOSS, VARIANT, NORMALISE};
  }

  static int rank(String text) {
    return text.equals("auto") ? Subspace.AUTO : Integer.parseInt(text);
  }

  static Model of(Spec spec) {
    boolean published = spec.is(VARIANT, "published");
    return new Model(
        spec.real(LAMBDA),
        rank(spec.text(RANK)),
        spec.integer(WINDOW),
        spec.integer(SCALE_WINDOW),
        spec.real(NU),
        spec.is(LOSS, "huber"),
        published,
        spec.is(NORMALISE, "auto") ? published : spec.is(NORMALISE, "budget"));
  }
}
