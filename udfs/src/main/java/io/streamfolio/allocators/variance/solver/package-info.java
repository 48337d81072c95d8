/**
 * Minimum variance for a given risk matrix, with and without limits. It may use {@code allocators}
 * and the packages before that.
 */
package io.streamfolio.allocators.variance.solver;
