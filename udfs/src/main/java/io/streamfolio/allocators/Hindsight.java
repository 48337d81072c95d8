package io.streamfolio.allocators;

/**
 * A benchmark that is shown the future, so nobody could have traded it. Its weights are the same at
 * every decision. Results label it, and a live job refuses it.
 */
public interface Hindsight extends AllocatorType {
  /**
   * The best weights, knowing all the rows that will be scored.
   *
   * @param returns the simple returns over each period for which the weights are held; at least one
   */
  double[] bestWeights(Spec spec, double[][] returns);

  @Override
  default Allocator create(Spec spec, Setting setting) {
    throw new UnsupportedOperationException(name() + " needs the future; call bestWeights");
  }
}
