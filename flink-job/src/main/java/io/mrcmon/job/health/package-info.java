/**
 * What the job says of itself on the health topic: heartbeats, incidents, and the cures of
 * failures.
 */
@NullMarked
package io.mrcmon.job.health;

import org.jspecify.annotations.NullMarked;
