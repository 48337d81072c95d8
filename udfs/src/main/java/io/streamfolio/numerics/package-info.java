/**
 * Vectors, lanes and dense matrices, and the kernels that work on them. It may use only the root
 * package.
 */
package io.streamfolio.numerics;
