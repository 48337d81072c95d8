/**
 * Market data from the user's files, read and checked. It may use its sub-packages and the library.
 */
package io.streamfolio.input;
