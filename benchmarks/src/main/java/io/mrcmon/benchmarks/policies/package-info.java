/** How lease caches and pattern-based policies compare with LRU, ARC and OPT. */
@NullMarked
package io.mrcmon.benchmarks.policies;

import org.jspecify.annotations.NullMarked;
