/** R-EWRLS. Internal: use it as {@code Spec.parse("r-ewrls")}. */
package io.streamfolio.allocators.rewrls;
