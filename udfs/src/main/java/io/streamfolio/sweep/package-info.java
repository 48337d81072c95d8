/**
 * Many backtests at once, free of Flink. Its sub-packages hold all the code.
 *
 * <p>It may use nothing.
 */
package io.streamfolio.sweep;
