/** The job: its topology, its Kafka sources and sinks, and the entry point that a cluster runs. */
@NullMarked
package io.mrcmon.job;

import org.jspecify.annotations.NullMarked;
