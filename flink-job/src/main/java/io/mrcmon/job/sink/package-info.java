/** Flink's Kafka sink, made to resume after any stop and to leave no transaction open. */
@NullMarked
package io.mrcmon.job.sink;

import org.jspecify.annotations.NullMarked;
