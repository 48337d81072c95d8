/**
 * The live job's graph, its own operators and its checkpoint directory. It may use {@code
 * live.clock} and the packages before that.
 */
package io.streamfolio.live.job;
