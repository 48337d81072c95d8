/**
 * Which ticks count, and when bars close. It may use {@code live.config} and the packages before
 * that.
 */
package io.streamfolio.live.clock;
