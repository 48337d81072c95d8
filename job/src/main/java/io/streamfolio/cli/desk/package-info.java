/**
 * The commands that speak to a running live job. It may use {@code cli.options} and the packages
 * before that.
 */
package io.streamfolio.cli.desk;
