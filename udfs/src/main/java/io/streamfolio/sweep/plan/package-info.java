/**
 * A sweep's points, and how they are grouped and cut into shards. It may use {@code accounting}.
 */
package io.streamfolio.sweep.plan;
