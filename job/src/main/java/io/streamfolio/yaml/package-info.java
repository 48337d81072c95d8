/**
 * Reads YAML files, with refusals that name the line.
 *
 * <p>It may use {@code input.cell}.
 */
package io.streamfolio.yaml;
