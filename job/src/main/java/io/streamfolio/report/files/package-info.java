/**
 * The result tables, and the printed one. It may use {@code report}, {@code input.parquet} and the
 * packages before those.
 */
package io.streamfolio.report.files;
