/** Follows advice on the two bcache settings that cannot lose data. */
@NullMarked
package io.mrcmon.agent.apply;

import org.jspecify.annotations.NullMarked;
