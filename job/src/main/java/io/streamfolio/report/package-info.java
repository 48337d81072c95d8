/**
 * What a run found, as its result files and its page need it.
 *
 * <p>It may use the library.
 */
package io.streamfolio.report;
