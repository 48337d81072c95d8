/**
 * A live job's checkpoint directory, and the state that a start resumes from. It may use {@code
 * live.config} and the packages before that.
 */
package io.streamfolio.live.store;
