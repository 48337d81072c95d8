/** What looks wrong in the numbers. It may use {@code input.load} and the packages before that. */
package io.streamfolio.input.audit;
