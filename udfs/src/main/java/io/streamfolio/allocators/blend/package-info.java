/**
 * Mixes other allocators by their record. It may use {@code allocators.pattern} and the packages
 * before that.
 */
package io.streamfolio.allocators.blend;
