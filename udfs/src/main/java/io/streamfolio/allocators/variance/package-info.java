/** Minimum variance, with and without limits. Internal: use these allocators by their SPECs. */
package io.streamfolio.allocators.variance;
