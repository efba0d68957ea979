/**
 * Access patterns by program counter (Gniady, Butt and Hu, OSDI 2004), by file or by address run,
 * and the cache that is partitioned by them.
 */
@NullMarked
package io.mrcmon.core.models.pattern;

import org.jspecify.annotations.NullMarked;
