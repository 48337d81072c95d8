/**
 * The bounded Flink jobs of a backtest and a sweep. It may use {@code pipeline.engine}, {@code
 * input} and {@code operators.steps}, with what those use.
 */
package io.streamfolio.pipeline;
