/**
 * Many backtests at once, free of Flink. Its sub-packages hold all the code. It may use nothing.
 */
package io.streamfolio.sweep;
