/**
 * Statistics of choosing among backtests. It may use {@code accounting} and the packages before
 * that.
 */
package io.streamfolio.selection;
