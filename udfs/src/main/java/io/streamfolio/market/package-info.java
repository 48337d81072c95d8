/**
 * The market stage: prices to true returns, through actions, doubts and currencies, and who is a
 * member or frozen. It knows no strategy. It may use {@code numerics} and {@code market.calendar}.
 */
package io.streamfolio.market;
