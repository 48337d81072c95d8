/**
 * Runs a shard: signals, then rules across lanes, then ledgers.
 *
 * <p>It may use {@code sweep.plan}, {@code selection} and the packages before those.
 */
package io.streamfolio.sweep.run;
