/** Stage 4: miss ratio curves, as the models count them and as they are published. */
@NullMarked
package io.mrcmon.core.curves;

import org.jspecify.annotations.NullMarked;
