/** What a run found, as its result files and its page need it. It may use the library. */
package io.streamfolio.report;
