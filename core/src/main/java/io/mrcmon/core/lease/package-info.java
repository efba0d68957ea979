/** The lease cache that programs may use on its own. */
@NullMarked
package io.mrcmon.core.lease;

import org.jspecify.annotations.NullMarked;
