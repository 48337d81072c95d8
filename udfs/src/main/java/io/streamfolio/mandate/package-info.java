/**
 * The mandate stage: wanted weights to a permitted target, wherever they came from. It may use
 * {@code numerics}, {@code numerics.program} and {@code market}.
 */
package io.streamfolio.mandate;
