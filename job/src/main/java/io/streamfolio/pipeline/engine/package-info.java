/** Where a job runs: in this process, or on a cluster. It may use Flink and the root package. */
package io.streamfolio.pipeline.engine;
