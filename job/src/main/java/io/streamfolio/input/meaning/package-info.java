/**
 * From stored rows to each instrument's true returns: which rows are one instrument, what their
 * numbers are, and which times are one. It may use {@code input.audit} and the packages before
 * that.
 */
package io.streamfolio.input.meaning;
