/** What the others are measured against. Internal: use these allocators by their SPECs. */
package io.streamfolio.allocators.benchmark;
