/**
 * The ledger stage, and a portfolio's options: targets and returns to holdings, costs and figures.
 * It is public. It may use {@code allocators} and the packages before that.
 */
package io.streamfolio.accounting;
