package io.streamfolio.selection;

/**
 * How the trial that was best on one half of the blocks did on the other half.
 *
 * @param inSample its annual Sharpe ratio on the half that chose it
 * @param outOfSample its annual Sharpe ratio on the other half
 * @param relativeRank its rank there, from 1 for the worst to N for the best, over N + 1; equals
 *     share the mean of their ranks, and the median is 0.5
 */
public record Split(double inSample, double outOfSample, double relativeRank) {}
