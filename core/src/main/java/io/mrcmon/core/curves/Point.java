package io.mrcmon.core.curves;

import org.jspecify.annotations.Nullable;

/**
 * One cache size of a published curve.
 *
 * @param missRatio smoothed over recent epochs
 * @param margin the 95% half-width of {@code lifetimeMissRatio}; 0 when exact
 * @param peakSizeBytes for a cache of variable size, the most that it held
 */
public record Point(
    long sizeBytes,
    double missRatio,
    double lifetimeMissRatio,
    double margin,
    @Nullable Long peakSizeBytes) {}
