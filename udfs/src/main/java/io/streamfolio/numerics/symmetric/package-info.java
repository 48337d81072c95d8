/** Factors, solves and eigenvalues of symmetric matrices. It may use {@code numerics}. */
package io.streamfolio.numerics.symmetric;
