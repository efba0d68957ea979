/** The binary form in which models are saved. */
@NullMarked
package io.mrcmon.core.support.state;

import org.jspecify.annotations.NullMarked;
