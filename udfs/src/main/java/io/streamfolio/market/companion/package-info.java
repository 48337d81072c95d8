/**
 * What a portfolio reads beside its instruments' returns, such as a benchmark. It may use {@code
 * numerics}.
 */
package io.streamfolio.market.companion;
