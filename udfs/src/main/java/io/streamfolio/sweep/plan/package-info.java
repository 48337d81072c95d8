/**
 * A sweep's points, and how they are grouped and cut into shards. It may use {@code accounting} and
 * the packages before that.
 */
package io.streamfolio.sweep.plan;
