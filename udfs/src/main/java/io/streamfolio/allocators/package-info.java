/**
 * The public contract of an allocator, with its parameters, SPECs and grids. It may use {@code
 * numerics}, {@code market} and {@code mandate}.
 */
package io.streamfolio.allocators;
