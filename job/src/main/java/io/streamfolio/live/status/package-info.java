/**
 * Tells how a job stands, from its bulletins and its topics, as text, JSON or a page. It may use
 * {@code live.store} and the packages before that.
 */
package io.streamfolio.live.status;
