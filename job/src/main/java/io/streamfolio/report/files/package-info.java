/**
 * The CSV files and the printed table.
 *
 * <p>It may use {@code report} and the library.
 */
package io.streamfolio.report.files;
