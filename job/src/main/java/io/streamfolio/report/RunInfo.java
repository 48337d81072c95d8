package io.streamfolio.report;

import java.util.List;
import java.util.function.LongFunction;

/**
 * What a report says about a run as a whole.
 *
 * @param command the command line that repeats the run
 * @param timeLabel an event's time as the result files write it
 * @param dated false if the input has no times, so that an event's time is its row number
 * @param notes what was guessed about the input
 * @param warnings what looks wrong with it
 */
public record RunInfo(
    String command,
    List<String> files,
    List<String> instruments,
    LongFunction<String> timeLabel,
    boolean dated,
    double periodsPerYear,
    List<String> notes,
    List<String> warnings) {}
