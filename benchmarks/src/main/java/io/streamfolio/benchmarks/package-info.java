/** The benchmarks that {@code benchmarks/run} starts. It may use every other package. */
package io.streamfolio.benchmarks;
