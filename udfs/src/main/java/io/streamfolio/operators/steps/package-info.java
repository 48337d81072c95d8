/**
 * The Flink operators that backtests, sweeps and live jobs are made of. It may use {@code
 * operators.state} and the packages before that.
 */
package io.streamfolio.operators.steps;
