/** Curves and trials of the block caches that Linux has: dm-cache, bcache and Open CAS. */
@NullMarked
package io.mrcmon.core.models.real;

import org.jspecify.annotations.NullMarked;
