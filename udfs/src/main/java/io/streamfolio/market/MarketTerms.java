package io.streamfolio.market;

import java.util.function.DoubleUnaryOperator;

/**
 * A portfolio's options for the market stage.
 *
 * @param prices whether the bars hold prices, of which the first gives no return
 * @param toReturn the simple return of a value that is no price
 * @param staleAfter bars; infinite to go by time as well
 * @param freezeAfter bars; infinite for never
 * @param maxJump a factor; infinite for any
 * @param timesYears whether rows say how many years have passed since training ended
 */
public record MarketTerms(
    boolean prices,
    DoubleUnaryOperator toReturn,
    double periodsPerYear,
    int training,
    int minHistory,
    double staleAfter,
    double freezeAfter,
    double maxJump,
    boolean timesYears) {}
