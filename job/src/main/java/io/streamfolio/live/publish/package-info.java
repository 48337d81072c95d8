/**
 * Gets allocations and rejections onto their topics, exactly once. It may use {@code live.store}
 * and the packages before that.
 */
package io.streamfolio.live.publish;
