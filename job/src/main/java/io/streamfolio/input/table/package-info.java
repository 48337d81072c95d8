/**
 * Finds the tables in a sheet, with their headers. It may use {@code input.file} and the packages
 * before that.
 */
package io.streamfolio.input.table;
