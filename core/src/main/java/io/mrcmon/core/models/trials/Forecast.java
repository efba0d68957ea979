package io.mrcmon.core.models.trials;

/**
 * A policy that wins at a smaller size, to run until the trials at the real size can tell.
 *
 * @param gain over the volume's own policy at the real size so far, which may be none or less
 */
public record Forecast(String policy, double gain) {}
