package io.streamfolio.allocators;

/**
 * A benchmark that is shown the future, so nobody could have traded it. Its weights are the same at
 * every decision. Results label it, and a live job refuses it.
 */
public interface Hindsight extends AllocatorType {
  /**
   * The best weights, knowing all the rows that will be scored.
   *
   * @param returns one array of simple returns per row; at least one row
   */
  double[] bestWeights(Spec spec, double[][] returns);

  @Override
  default Allocator create(Spec spec, Setting setting) {
    throw new UnsupportedOperationException(name() + " needs the future; call bestWeights");
  }
}
