/**
 * A live job's configuration, and its connection to Kafka. It may use {@code live.wire}, {@code
 * yaml}, {@code input} and {@code operators}, with what those use.
 */
package io.streamfolio.live.config;
