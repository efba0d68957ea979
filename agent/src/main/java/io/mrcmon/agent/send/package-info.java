/** Takes captured requests to Kafka or a file, without ever holding up the capture. */
@NullMarked
package io.mrcmon.agent.send;

import org.jspecify.annotations.NullMarked;
