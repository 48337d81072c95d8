/**
 * What the operators keep in checkpoints.
 *
 * <p>It may use {@code operators}, Flink and the library.
 */
package io.streamfolio.operators.state;
