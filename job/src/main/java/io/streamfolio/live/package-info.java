/** The live job on Kafka. Its sub-packages hold all the code. It may use nothing. */
package io.streamfolio.live;
