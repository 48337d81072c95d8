/** The CSV files and the printed table. It may use {@code report} and the library. */
package io.streamfolio.report.files;
