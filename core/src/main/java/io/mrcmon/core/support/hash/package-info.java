/** Hashing of names, seeds and blocks. */
@NullMarked
package io.mrcmon.core.support.hash;

import org.jspecify.annotations.NullMarked;
