/**
 * Parquet files of flat columns, read and written without Hadoop. It may use {@code input.cell}.
 */
package io.streamfolio.input.parquet;
