/**
 * R-EWRLS, in stages that a sweep can share between backtests. Internal: use it as {@code
 * Spec.parse("r-ewrls")}.
 */
package io.streamfolio.allocators.rewrls;
