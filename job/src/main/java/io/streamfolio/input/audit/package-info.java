/**
 * What the numbers are, and what looks wrong in them. It may use {@code input.load} and the
 * packages before that.
 */
package io.streamfolio.input.audit;
