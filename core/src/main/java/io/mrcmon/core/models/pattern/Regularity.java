package io.mrcmon.core.models.pattern;

import io.mrcmon.core.support.state.StateReader;
import io.mrcmon.core.support.state.StateWriter;
import java.util.Arrays;

/**
 * Tells a loop from other reuse. A loop's blocks all come back after about the same interval, while
 * popular blocks come back at any time.
 */
final class Regularity {
  /** An interval is compared with several earlier ones, since one caller may run several loops. */
  private static final int COMPARED = 4;

  /** The latest intervals are left out: the blocks of one large request also come back together. */
  private static final int SKIPPED = 4;

  /** Intervals agree within this share. Of random ones, about one in seven finds a match. */
  private static final double TOLERANCE = 1.0 / 16;

  private static final double WEIGHT = 1.0 / 16;

  /** Oldest first; 0 where there is none yet. */
  private final long[] intervals = new long[COMPARED + SKIPPED];

  /** The recent share of intervals that agreed with no earlier one. */
  private double irregular;

  void add(long interval) {
    if (intervals[0] > 0) {
      boolean agrees = false;
      for (int i = 0; i < COMPARED; i++) {
        agrees |= (double) Math.abs(intervals[i] - interval) <= TOLERANCE * (double) interval;
      }
      irregular += WEIGHT * ((agrees ? 0 : 1) - irregular);
    }
    System.arraycopy(intervals, 1, intervals, 0, intervals.length - 1);
    intervals[intervals.length - 1] = interval;
  }

  /** True until the intervals show otherwise. */
  boolean isRegular() {
    return irregular <= 0.5;
  }

  void clear() {
    Arrays.fill(intervals, 0);
    irregular = 0;
  }

  void save(StateWriter out) {
    Arrays.stream(intervals).forEach(out::writeLong);
    out.writeDouble(irregular);
  }

  void restore(StateReader in) {
    Arrays.setAll(intervals, i -> in.readLong());
    irregular = in.readDouble();
  }
}
