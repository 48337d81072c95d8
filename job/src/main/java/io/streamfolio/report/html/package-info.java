/** The HTML report. It may use {@code report} and the library. */
package io.streamfolio.report.html;
