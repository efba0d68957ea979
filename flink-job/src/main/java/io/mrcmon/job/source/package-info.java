/**
 * Flink's Kafka source, made to resume at the earliest kept record and to report what it missed.
 */
@NullMarked
package io.mrcmon.job.source;

import org.jspecify.annotations.NullMarked;
