/** The allocators that move long-only weights on every row. Internal: use them by their SPECs. */
package io.streamfolio.allocators.online;
