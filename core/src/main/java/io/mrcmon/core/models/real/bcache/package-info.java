/** The kernel's bcache, as Linux 6.12 behaves. */
@NullMarked
package io.mrcmon.core.models.real.bcache;

import org.jspecify.annotations.NullMarked;
