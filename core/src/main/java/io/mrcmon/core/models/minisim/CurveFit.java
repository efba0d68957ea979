package io.mrcmon.core.models.minisim;

import io.mrcmon.core.curves.MissError;
import io.mrcmon.core.curves.PointSample;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** Turns one policy's estimates at ascending sizes into points with margins. */
final class CurveFit {

  /**
   * The share of the noise in a mini-cache's size that remains after stratified sampling and {@link
   * #atNominalSize}.
   */
  private static final double SIZE_NOISE = 0.5;

  private final double[] sizes;
  private final List<Estimate> estimates;

  CurveFit(double[] sizesBlocks, List<Estimate> estimates) {
    this.sizes = sizesBlocks;
    this.estimates = estimates;
  }

  /**
   * @param least the misses that no cache avoids
   */
  List<PointSample> points(long references, long epochReferences, Estimate least, int blockSize) {
    List<PointSample> points = new ArrayList<>();
    for (int i = 0; i < sizes.length; i++) {
      Estimate estimate = estimates.get(i);
      double misses = atNominalSize(i, Estimate::misses);
      double epochMisses = atNominalSize(i, Estimate::epochMisses);
      double sizeError = sizeError(i);
      double error = Math.sqrt(estimate.variance() + sizeError * sizeError);
      points.add(
          new PointSample(
              Math.round(sizes[i]) * blockSize,
              Math.min((double) references, Math.max(least.misses(), misses)),
              withinBounds(epochMisses, least, epochReferences),
              references == 0 ? 0 : Math.min(1, SampledReferences.T_95 * error / references),
              estimate.epochError().plus(epochSizeError(i))));
    }
    return points;
  }

  /**
   * A sketched footprint means a sparse sample. A short epoch's estimate then often overshoots what
   * is possible, and cutting that off would bias every sum of epochs.
   */
  private static double withinBounds(double epochMisses, Estimate least, long epochReferences) {
    return least.variance() > 0
        ? Math.max(0, epochMisses)
        : Math.min((double) epochReferences, Math.max(least.epochMisses(), epochMisses));
  }

  /**
   * A sample is never exactly its share of the blocks, so a mini-cache stands for a slightly
   * different size. This interpolates back to the size that was asked for.
   */
  private double atNominalSize(int i, ToDoubleFunction<Estimate> value) {
    Estimate here = estimates.get(i);
    double shift = sizes[i] - here.emulatedSize();
    int toward = shift > 0 ? i + 1 : i - 1;
    if (shift == 0 || toward < 0 || toward == sizes.length) {
      return value.applyAsDouble(here);
    }
    Estimate there = estimates.get(toward);
    double along = shift / (there.emulatedSize() - here.emulatedSize());
    double from = value.applyAsDouble(here);
    return along > 0 ? from + Math.min(1, along) * (value.applyAsDouble(there) - from) : from;
  }

  /**
   * A cache of n sampled blocks stands for a size that is uncertain by up to one part in sqrt(n).
   * That error is the same in every group, so it is estimated from the curve's slope instead.
   */
  private double sizeError(int i) {
    return Math.max(
        Math.abs(sizeError(i, i - 1, Estimate::misses)),
        Math.abs(sizeError(i, i + 1, Estimate::misses)));
  }

  /** The signs are kept, so that the noise in short epochs' slopes cancels. */
  private MissError epochSizeError(int i) {
    return MissError.ofSize(
        MissError.T_95 * sizeError(i, i - 1, Estimate::epochMisses),
        MissError.T_95 * sizeError(i, i + 1, Estimate::epochMisses));
  }

  private double sizeError(int i, int neighbour, ToDoubleFunction<Estimate> value) {
    Estimate here = estimates.get(i);
    if (here.entries() == 0 || neighbour < 0 || neighbour == sizes.length) {
      return 0;
    }
    double rise = value.applyAsDouble(estimates.get(neighbour)) - value.applyAsDouble(here);
    return SIZE_NOISE * rise / (sizes[neighbour] - sizes[i]) * sizes[i] / Math.sqrt(here.entries());
  }
}
