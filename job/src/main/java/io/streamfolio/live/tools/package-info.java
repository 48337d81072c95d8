/**
 * Clients that publish ticks and read allocations. It may use {@code live.config} and the packages
 * before that.
 */
package io.streamfolio.live.tools;
