/**
 * Answers questions about the past from a counter stack's columns (Wires et al., OSDI 2014,
 * sections 5 and 8; section numbers in this package are that paper's).
 *
 * <p>A <i>slice</i> is a range of time, a <i>shift</i> moves a volume in time, and a <i>join</i> is
 * several volumes that share one cache. Start at {@code VolumeHistory} and {@code Workload}.
 */
@NullMarked
package io.mrcmon.core.history;

import org.jspecify.annotations.NullMarked;
