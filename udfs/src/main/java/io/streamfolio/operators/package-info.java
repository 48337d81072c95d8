/**
 * What passes between Flink's operators, and how it is written.
 *
 * <p>It may use Flink and the library.
 */
package io.streamfolio.operators;
