/**
 * The allocators that search a window of rows at each decision, for trends or for stretches like
 * the latest. It may use {@code allocators.online} and the packages before that.
 */
package io.streamfolio.allocators.pattern;
