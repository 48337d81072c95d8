/**
 * Portfolios that hold a sweep's recent winner. It may use {@code sweep.run} and the packages
 * before that.
 */
package io.streamfolio.sweep.walkforward;
