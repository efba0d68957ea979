/** Stage 1: a volume's requests become block references with times, cut into epochs. */
@NullMarked
package io.mrcmon.core.requests;

import org.jspecify.annotations.NullMarked;
