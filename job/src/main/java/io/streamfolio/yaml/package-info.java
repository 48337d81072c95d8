/** Reads YAML files, with refusals that name the line. It may use {@code input.cell}. */
package io.streamfolio.yaml;
