/**
 * Flags and {@code run.yaml}, made from the declared options. It may use {@code input}, {@code
 * yaml} and {@code accounting}, with what those use.
 */
package io.streamfolio.cli.options;
