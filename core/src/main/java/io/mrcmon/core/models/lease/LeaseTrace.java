package io.mrcmon.core.models.lease;

import io.mrcmon.core.lease.Seal;
import java.util.Arrays;
import java.util.function.IntUnaryOperator;

/**
 * A whole trace with the forward reuse interval of each reference, on which leases can be tried.
 */
final class LeaseTrace {
  /** The interval of a block's last reference. */
  static final int NEVER = Integer.MAX_VALUE;

  /**
   * What some leases did. The cache is measured just after each reference.
   *
   * @param cost the sum of those sizes
   */
  record Result(long hits, long cost, long peakBlocks) {}

  private final IdColumn blocks;
  private final int[] intervals;

  LeaseTrace(IdColumn blocks) {
    this.blocks = blocks;
    intervals = new int[blocks.size()];
    int[] nextUse = new int[blocks.distinct()];
    for (int time = intervals.length - 1; time >= 0; time--) {
      int block = blocks.idAt(time);
      intervals[time] = nextUse[block] == 0 ? NEVER : nextUse[block] - time;
      nextUse[block] = time;
    }
  }

  int length() {
    return intervals.length;
  }

  int intervalAt(int time) {
    return intervals[time];
  }

  int[] sortedIntervals() {
    int[] sorted = intervals.clone();
    Arrays.sort(sorted);
    return sorted;
  }

  /** The leases that each of these groups could get. */
  LeaseCandidates candidates(IdColumn groups) {
    int[] first = new int[groups.distinct()];
    int[] following = new int[intervals.length];
    Arrays.fill(first, -1);
    for (int time = intervals.length - 1; time >= 0; time--) {
      following[time] = first[groups.idAt(time)];
      first[groups.idAt(time)] = time;
    }
    LeaseCandidates candidates = new LeaseCandidates();
    ReuseHistogram histogram = new ReuseHistogram();
    for (int start : first) {
      for (int time = start; time >= 0; time = following[time]) {
        if (intervals[time] != NEVER) {
          histogram.addReuse(intervals[time]);
        }
      }
      for (int time = start; time >= 0; time = following[time]) {
        if (intervals[time] == NEVER) {
          histogram.addLastUse(intervals.length - time);
        }
      }
      histogram.drainTo(candidates);
    }
    return candidates;
  }

  /**
   * Runs a cache whose leases end exactly on time.
   *
   * @param leaseAt asked once for each time, in order
   * @param capBlocks while the cache holds this many blocks it takes no more
   */
  Result run(IntUnaryOperator leaseAt, long capBlocks) {
    int length = intervals.length;
    int[] ending = new int[length + 1];
    long hits = 0;
    long cost = 0;
    int peak = 0;
    int size = 0;
    for (int time = 0; time < length; time++) {
      size -= ending[time];
      int lease = leaseAt.applyAsInt(time);
      if (lease > 0 && size < capBlocks) {
        peak = Math.max(peak, ++size);
        ending[time + Math.min(Math.min(lease, intervals[time]), length - time)]++;
        hits += intervals[time] <= lease ? 1 : 0;
      }
      cost += size;
    }
    return new Result(hits, cost, peak);
  }

  /** Like {@link #run}, in a cache whose leases may run over. */
  Result runIn(Seal seal, IntUnaryOperator leaseAt, long capBlocks) {
    long hits = 0;
    long cost = 0;
    int peak = 0;
    for (int time = 0; time < intervals.length; time++) {
      int block = blocks.idAt(time);
      int lease = leaseAt.applyAsInt(time);
      boolean room = seal.size() < capBlocks || seal.contains(block);
      hits += seal.access(block, room ? lease : 0) ? 1 : 0;
      peak = Math.max(peak, seal.size());
      cost += seal.size();
    }
    return new Result(hits, cost, peak);
  }
}
