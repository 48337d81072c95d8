/**
 * Many backtests at once, free of Flink. {@code plan} decides what they share and how they are cut
 * up, {@code run} runs them, and {@code walkforward} follows the best of them. All are internal.
 */
package io.streamfolio.sweep;
