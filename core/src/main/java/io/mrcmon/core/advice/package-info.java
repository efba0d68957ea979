/** Stage 5: what a cache should do, given its curves and trials. */
@NullMarked
package io.mrcmon.core.advice;

import org.jspecify.annotations.NullMarked;
