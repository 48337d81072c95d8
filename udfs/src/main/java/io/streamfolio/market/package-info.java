/**
 * The market stage: which tick prices a bar, gaps, and who is a member. It knows no strategy. It
 * may use {@code numerics}.
 */
package io.streamfolio.market;
