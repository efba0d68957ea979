/** Dividing a pool's cache among its volumes. */
@NullMarked
package io.mrcmon.core.advice.pool;

import org.jspecify.annotations.NullMarked;
