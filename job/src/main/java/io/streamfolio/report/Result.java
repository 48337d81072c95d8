package io.streamfolio.report;

import io.streamfolio.accounting.Metrics;
import io.streamfolio.accounting.Terms;
import java.util.Map;

/**
 * How one strategy did under one set of terms.
 *
 * @param parameters the values of its swept parameters, by name
 */
public record Result(
    String strategy, Terms terms, Map<String, String> parameters, Metrics metrics) {}
