/** The commands. {@code Main} is public. It may use every other package. */
package io.streamfolio.cli;
