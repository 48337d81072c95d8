/** The allocators that weigh by a window's risk alone. Internal: use them by their SPECs. */
package io.streamfolio.allocators.risk;
