package io.mrcmon.core.models.trials;

/**
 * The best of some policies at the real size.
 *
 * @param policy the volume's own when none is clearly better
 * @param gain of that policy, had it run all along, over the volume's own
 * @param guardGain of a cache that followed every proposal so far
 * @param active whether the proposal differs from the volume's own and the guard allows it
 */
public record Proposal(String policy, Gain gain, double guardGain, boolean active) {}
