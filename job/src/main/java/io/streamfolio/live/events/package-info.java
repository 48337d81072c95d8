/**
 * The events topic: reading it ahead of the ticks, and judging its corporate actions. It may use
 * {@code live.wire}, {@code live.config} and {@code live.clock}.
 */
package io.streamfolio.live.events;
