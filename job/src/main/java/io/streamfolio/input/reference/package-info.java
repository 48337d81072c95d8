/**
 * What is known of a market besides its prices: calendars, currencies and actions, and the bars
 * that a file gives under them. It may use the packages of {@code input} before it, and those of
 * the module udfs.
 */
package io.streamfolio.input.reference;
