/** Runs a shard: signals, then rules across lanes, then ledgers. It may use {@code sweep.plan}. */
package io.streamfolio.sweep.run;
