package io.mrcmon.benchmarks.history;

import io.mrcmon.core.models.counterstack.LruEstimate;
import io.mrcmon.core.models.minisim.LruStack;
import java.util.Arrays;
import java.util.stream.IntStream;

/** The exact LRU curve at 20 even sizes up to the footprint, against which estimates are scored. */
final class ExactLru {
  private static final int SIZES = 20;

  private final long[] sizesBlocks = new long[SIZES];
  private final double[] missRatios = new double[SIZES];

  ExactLru(long[] blocks) {
    LruStack stack = new LruStack();
    int[] distances = Arrays.stream(blocks).mapToInt(stack::access).toArray();
    for (int i = 0; i < SIZES; i++) {
      long size = Math.max(1, (long) stack.size() * (i + 1) / SIZES);
      sizesBlocks[i] = size;
      missRatios[i] =
          (double) Arrays.stream(distances).filter(d -> d == LruStack.COLD || d > size).count()
              / blocks.length;
    }
  }

  double meanAbsoluteError(LruEstimate curve) {
    return IntStream.range(0, SIZES).mapToDouble(i -> error(curve, i)).average().orElseThrow();
  }

  /** The share of the sizes at which the truth is within the margin. */
  double covered(LruEstimate curve) {
    return (double)
            IntStream.range(0, SIZES)
                .filter(i -> error(curve, i) <= curve.margin(sizesBlocks[i]))
                .count()
        / SIZES;
  }

  private double error(LruEstimate curve, int i) {
    return Math.abs(curve.missRatio(sizesBlocks[i]) - missRatios[i]);
  }
}
