/** Many backtests at once, free of Flink: the work they share, and how it is cut up. Internal. */
package io.streamfolio.sweep;
