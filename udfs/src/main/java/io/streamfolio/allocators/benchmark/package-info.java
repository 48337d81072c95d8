/**
 * The allocators that the others are measured against. It may use {@code allocators} and the
 * packages before that.
 */
package io.streamfolio.allocators.benchmark;
