/**
 * Starts, watches and stops a live job. It may use {@code live.job} and the packages before that.
 */
package io.streamfolio.live.run;
