/**
 * Solves quadratic programs with bounds, kinks and a few limits on sums. It may use {@code
 * numerics}.
 */
package io.streamfolio.numerics.program;
