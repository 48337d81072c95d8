/**
 * What every package throws and stores: refusals of bad input, and labelled parts of state.
 *
 * <p>It may use no other package.
 */
package io.streamfolio;
