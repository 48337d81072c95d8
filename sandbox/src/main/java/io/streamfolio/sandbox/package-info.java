/** A local broker and Flink cluster, and the live demo. It may use every package of the job. */
package io.streamfolio.sandbox;
