/**
 * The commands. {@code Main} is public.
 *
 * <p>It may use every other package.
 */
package io.streamfolio.cli;
