/** Stage 2: which blocks a miniature cache sees, and how many blocks there are in all. */
@NullMarked
package io.mrcmon.core.sampling;

import org.jspecify.annotations.NullMarked;
