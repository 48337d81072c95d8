/** The terminal, the log and signals. It may use only the root package. */
package io.streamfolio.cli.console;
