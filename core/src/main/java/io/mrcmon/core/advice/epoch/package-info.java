/** Turns each epoch's counts into smoothed curves, hulls and advice. */
@NullMarked
package io.mrcmon.core.advice.epoch;

import org.jspecify.annotations.NullMarked;
