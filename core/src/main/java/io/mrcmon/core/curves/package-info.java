/** Miss ratio curves: what the models measure, and what is published. */
@NullMarked
package io.mrcmon.core.curves;

import org.jspecify.annotations.NullMarked;
