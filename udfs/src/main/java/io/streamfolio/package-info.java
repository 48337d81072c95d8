/**
 * What every package throws and stores: refusals of bad input, and labelled parts of state. It may
 * use no other package.
 */
package io.streamfolio;
