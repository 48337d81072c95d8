/**
 * What stands between a target and its trade: each instrument's particulars, costs that grow with
 * size, and whole lots. It may use {@code numerics}, {@code market} and {@code mandate}.
 */
package io.streamfolio.trading;
