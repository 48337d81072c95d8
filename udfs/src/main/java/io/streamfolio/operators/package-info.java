/**
 * What passes between Flink's operators, and how it is written. It may use Flink and the library.
 */
package io.streamfolio.operators;
