/**
 * Finds, unpacks and opens files, as sheets of cells. It may use {@code input.option} and {@code
 * input.cell}.
 */
package io.streamfolio.input.file;
