/**
 * VAR, M-VAR and O-VAR: how they estimate risk and choose a ridge. It may use its {@code solver},
 * {@code allocators} and the packages before that.
 */
package io.streamfolio.allocators.variance;
