package io.mrcmon.core.history;

import io.mrcmon.core.requests.RequestBatch;
import java.util.Arrays;

/** Puts the times of a volume's columns in order, moving as few columns as it can. */
final class TimeRepair {
  private static final long YEAR_MICROS = 365 * 86_400_000_000L;
  private static final long MOMENT_MICROS = 60_000_000;

  private TimeRepair() {}

  /**
   * Moves each column that is out of order, or has no time, to the end of the good one before it.
   * At least one must have a time. Returns how many had a time and were moved.
   */
  static int repair(long[] first, long[] last) {
    int[] good = withoutStrayEnds(longestInOrder(first), first, last);
    int moved = 0;
    int next = 0;
    long now = first[good[0]];
    for (int i = 0; i < first.length; i++) {
      if (next < good.length && good[next] == i) {
        next++;
        last[i] = next < good.length ? Math.min(last[i], first[good[next]]) : last[i];
        now = last[i];
      } else {
        moved += first[i] == RequestBatch.NO_TIME ? 0 : 1;
        first[i] = now;
        last[i] = now;
      }
    }
    return moved;
  }

  /** The indexes of a longest subsequence that never falls, by patience sorting. */
  private static int[] longestInOrder(long[] times) {
    int[] tails = new int[times.length];
    int[] previous = new int[times.length];
    int length = 0;
    for (int i = 0; i < times.length; i++) {
      long time = times[i];
      if (time != RequestBatch.NO_TIME) {
        int pile = Timeline.firstWhere(length, p -> times[tails[p]] > time);
        previous[i] = pile == 0 ? -1 : tails[pile - 1];
        tails[pile] = i;
        length = Math.max(length, pile + 1);
      }
    }
    int[] indexes = new int[length];
    for (int i = tails[length - 1]; i >= 0; i = previous[i]) {
      indexes[--length] = i;
    }
    return indexes;
  }

  /**
   * Drops columns at either end that span under a minute and lie a year or more from the rest,
   * since their timestamps must be wrong.
   */
  private static int[] withoutStrayEnds(int[] good, long[] first, long[] last) {
    int from = 0;
    int to = good.length;
    for (int i = 1; i < to; i++) {
      if (first[good[i]] - last[good[i - 1]] >= YEAR_MICROS) {
        if (last[good[i - 1]] - first[good[from]] < MOMENT_MICROS) {
          from = i;
        } else if (last[good[to - 1]] - first[good[i]] < MOMENT_MICROS) {
          to = i;
        }
      }
    }
    return Arrays.copyOfRange(good, from, to);
  }
}
