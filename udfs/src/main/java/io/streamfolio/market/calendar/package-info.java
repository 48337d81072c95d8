/**
 * When markets are open, which bar a time is in, and when a period ends. It may use nothing but the
 * JDK.
 */
package io.streamfolio.market.calendar;
