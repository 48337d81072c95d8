/**
 * The allocators that move long-only weights on every row. It may use {@code allocators.variance}
 * and the packages before that.
 */
package io.streamfolio.allocators.online;
