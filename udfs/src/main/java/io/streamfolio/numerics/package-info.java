/**
 * Vectors, lanes and dense matrices, and the kernels that work on them.
 *
 * <p>It may use only the root package.
 */
package io.streamfolio.numerics;
