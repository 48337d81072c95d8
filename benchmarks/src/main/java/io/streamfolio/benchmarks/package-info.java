/**
 * The benchmarks that {@code benchmarks/run} starts.
 *
 * <p>It may use every other package.
 */
package io.streamfolio.benchmarks;
