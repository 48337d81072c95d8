/**
 * R-EWRLS, a robust recursive regression on denoised returns. It may use {@code allocators} and the
 * packages before that.
 */
package io.streamfolio.allocators.rewrls;
