/**
 * Runs a shard: signals, then rules across lanes, then ledgers. It may use {@code sweep.plan},
 * {@code selection} and the packages before those.
 */
package io.streamfolio.sweep.run;
