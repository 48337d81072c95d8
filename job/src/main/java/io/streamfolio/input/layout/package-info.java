/** What a table's columns mean. It may use {@code input.table} and the packages before that. */
package io.streamfolio.input.layout;
