/** Sizes and durations as people type and read them. */
@NullMarked
package io.mrcmon.core.support.units;

import org.jspecify.annotations.NullMarked;
