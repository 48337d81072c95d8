/** The list of the built-in allocators. It may use every family of allocators. */
package io.streamfolio.allocators.builtin;
