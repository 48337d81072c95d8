/**
 * The live job's graph, and its own operators. It may use {@code live.store} and the packages
 * before that.
 */
package io.streamfolio.live.job;
