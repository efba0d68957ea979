/** The kernel's dm-cache with its smq policy, as Linux 6.12 behaves. */
@NullMarked
package io.mrcmon.core.models.real.dmcache;

import org.jspecify.annotations.NullMarked;
