/**
 * Factors, solves and eigenvalues of symmetric matrices.
 *
 * <p>It may use {@code numerics}.
 */
package io.streamfolio.numerics.symmetric;
