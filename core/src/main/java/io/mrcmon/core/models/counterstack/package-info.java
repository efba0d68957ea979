/**
 * Counter stacks (Wires et al., OSDI 2014; section numbers in this package are that paper's).
 *
 * <p>A <i>counter</i> counts the distinct blocks since it started, and a new one starts every so
 * many references. A <i>column</i> is the reading of all counters at the end of such a stretch. A
 * reference that raises a newer counter but not an older one is a reuse, and their counts bound its
 * stack distance. This gives an LRU curve, and its history. Start at {@code CounterStack}.
 */
@NullMarked
package io.mrcmon.core.models.counterstack;

import org.jspecify.annotations.NullMarked;
