/**
 * The Java API, for use inside a cache: {@link io.mrcmon.core.BlockCache} decides what to keep, and
 * {@link io.mrcmon.core.MissRatioMonitor} draws its curves.
 *
 * <p>The module exports this package and {@code io.mrcmon.core.lease}. Only those two stay
 * compatible from release to release; the others serve mrcmon's own modules.
 */
@NullMarked
package io.mrcmon.core;

import org.jspecify.annotations.NullMarked;
