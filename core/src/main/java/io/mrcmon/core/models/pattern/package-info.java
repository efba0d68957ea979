/**
 * Access patterns by program counter (Gniady, Butt and Hu, OSDI 2004), by file or by address run,
 * and the cache that is partitioned by them. Section numbers in this package are that paper's.
 *
 * <p>PCC is the paper's classifier by program counter, and UBM is the earlier one by file that it
 * is compared with. Start at {@code PatternTracker}.
 */
@NullMarked
package io.mrcmon.core.models.pattern;

import org.jspecify.annotations.NullMarked;
