/**
 * Trials at a volume's real cache size, which choose its policy, parameters and split, and guard
 * each choice.
 */
@NullMarked
package io.mrcmon.core.models.trials;

import org.jspecify.annotations.NullMarked;
