/**
 * Reads and sorts the rows of tables, and lines them up as bars. It may use {@code input.layout}
 * and the packages before that.
 */
package io.streamfolio.input.load;
