/**
 * The list of the built-in allocators.
 *
 * <p>It may use every family of allocators.
 */
package io.streamfolio.allocators.builtin;
