/**
 * The options of a reading, and what it guessed. It may use {@code input.cell} and {@code
 * accounting}.
 */
package io.streamfolio.input.option;
