/**
 * The bytes of ticks, allocations and rejections. It may use {@code operators} and {@code
 * input.cell}.
 */
package io.streamfolio.live.wire;
