/** Portfolios that hold a sweep's recent winner. It may use {@code sweep.run}. */
package io.streamfolio.sweep.walkforward;
