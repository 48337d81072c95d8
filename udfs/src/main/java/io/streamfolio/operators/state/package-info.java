/** What the operators keep in checkpoints. It may use {@code operators}, Flink and the library. */
package io.streamfolio.operators.state;
