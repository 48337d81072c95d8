/** What the text of one cell says: a number, a time or a name. It may use {@code market}. */
package io.streamfolio.input.cell;
