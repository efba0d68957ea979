package io.mrcmon.core.models.real;

import io.mrcmon.core.curves.Cost;

/**
 * What one real cache does at one size, over some period.
 *
 * @param missRatio of its reads
 * @param margin the 95% half-width of {@code missRatio}, from sampling alone
 */
public record Prediction(
    String policy,
    long sizeBytes,
    double missRatio,
    double margin,
    long slowReadBytes,
    long slowWriteBytes,
    long fastWriteBytes,
    Cost cost) {
  public double slowLoad() {
    return cost.slowLoad();
  }
}
