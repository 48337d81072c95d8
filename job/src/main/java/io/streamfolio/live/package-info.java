/**
 * The live job on Kafka. Its sub-packages hold all the code.
 *
 * <p>It may use nothing.
 */
package io.streamfolio.live;
