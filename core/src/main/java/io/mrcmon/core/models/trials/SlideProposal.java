package io.mrcmon.core.models.trials;

import io.mrcmon.core.support.table.Split;

/**
 * A split that would bring the real cache to the hull between two sizes.
 *
 * @param hullGain how far the curve lies above the hull
 * @param guardGain of a cache that followed every proposal so far, over one that was never split
 * @param active whether the guard allows it
 */
public record SlideProposal(
    long alphaBytes,
    long betaBytes,
    double rho,
    Split split,
    double hullGain,
    Gain guardGain,
    boolean active) {}
