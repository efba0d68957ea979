/**
 * Miniature simulation: scaled-down caches of every policy and size, and the estimates made from
 * them.
 */
@NullMarked
package io.mrcmon.core.models.minisim;

import org.jspecify.annotations.NullMarked;
