package io.mrcmon.core.models.lease;

/**
 * Logarithmic bins of reuse intervals (section 2.2.5): each doubling is cut into equal parts, and
 * the shortest intervals have a bin each.
 *
 * @param bits the base-2 logarithm of the bins in a doubling
 */
record IntervalBins(int bits) {
  /** The bin of an interval of 1 or more. */
  int of(long interval) {
    long below = interval - 1;
    int shift = Math.max(0, Long.SIZE - 1 - Long.numberOfLeadingZeros(below) - bits);
    return (shift << bits) + (int) (below >>> shift);
  }

  /** The longest interval in a bin. */
  long upperEdge(int bin) {
    int shift = Math.max(0, (bin >>> bits) - 1);
    return (bin - (shift << bits) + 1L) << shift;
  }
}
