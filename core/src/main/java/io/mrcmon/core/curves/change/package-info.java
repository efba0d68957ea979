/** Live flags of bursts and of changes of phase, from a volume's epochs. */
@NullMarked
package io.mrcmon.core.curves.change;

import org.jspecify.annotations.NullMarked;
