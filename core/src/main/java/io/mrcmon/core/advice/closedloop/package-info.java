/** Full-size caches that follow the advice, to see what it is really worth. */
@NullMarked
package io.mrcmon.core.advice.closedloop;

import org.jspecify.annotations.NullMarked;
