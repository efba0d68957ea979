package io.mrcmon.core.models.lease;

import java.util.BitSet;

/**
 * The reuse intervals of one group in a whole trace. Each bin keeps the sum of its intervals and
 * offers its longest as a lease, so that the hits and the cost of each lease are exact.
 */
final class ReuseHistogram {
  /** Eight bins a doubling: a lease is at most an eighth longer than an interval that it covers. */
  private static final IntervalBins BINS = new IntervalBins(3);

  private static final int SIZE = BINS.of(Integer.MAX_VALUE) + 2;

  private final int[] reuses = new int[SIZE];
  private final int[] longest = new int[SIZE];
  private final int[] ends = new int[SIZE];
  private final long[] sums = new long[SIZE];
  private final BitSet used = new BitSet(SIZE);
  private long references;

  void addReuse(int interval) {
    int bin = BINS.of(interval);
    reuses[bin]++;
    longest[bin] = Math.max(longest[bin], interval);
    addEnd(bin, interval);
  }

  /**
   * Adds a block's last reference. Its lease earns no hit, and costs space until it or the trace
   * ends. Call it after all calls of {@link #addReuse}.
   */
  void addLastUse(int referencesToEnd) {
    int bin = BINS.of(referencesToEnd);
    addEnd(referencesToEnd > longest[bin] ? bin + 1 : bin, referencesToEnd);
  }

  /** Moves the histogram to {@code candidates} as their next group, and empties it. */
  void drainTo(LeaseCandidates candidates) {
    long hits = 0;
    long fitted = 0;
    for (int bin = used.nextSetBit(0); bin >= 0; bin = used.nextSetBit(bin + 1)) {
      hits += reuses[bin];
      fitted += sums[bin];
      references -= ends[bin];
      if (reuses[bin] > 0) {
        // Lease fitting: a reference pays for its interval or for the lease, whichever is shorter.
        candidates.add(longest[bin], (double) hits, (double) (fitted + references * longest[bin]));
      }
      reuses[bin] = 0;
      longest[bin] = 0;
      ends[bin] = 0;
      sums[bin] = 0;
    }
    used.clear();
    candidates.endGroup();
  }

  private void addEnd(int bin, int interval) {
    used.set(bin);
    ends[bin]++;
    sums[bin] += interval;
    references++;
  }
}
