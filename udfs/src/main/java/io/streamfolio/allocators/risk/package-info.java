/**
 * The allocators that weigh by a window's risk alone. It may use {@code allocators.variance} and
 * the packages before that.
 */
package io.streamfolio.allocators.risk;
