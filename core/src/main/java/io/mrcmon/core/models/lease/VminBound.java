package io.mrcmon.core.models.lease;

import java.util.Arrays;
import java.util.function.IntUnaryOperator;

/** VMIN (Prieve and Fabry): keeps a block exactly until its reuse, for the soonest reuses first. */
final class VminBound implements LeaseBound {
  private final LeaseTrace trace;
  private final int[] sorted;
  private int kept;
  private long cost;

  VminBound(LeaseTrace trace) {
    this.trace = trace;
    sorted = trace.sortedIntervals();
  }

  @Override
  public Plan plan(double budget) {
    while (kept < sorted.length
        && sorted[kept] != LeaseTrace.NEVER
        && (double) (cost + sorted[kept]) <= budget) {
      cost += sorted[kept++];
    }
    if (kept == 0) {
      return new Plan(0, time -> 0);
    }
    int longest = sorted[kept - 1];
    int shorter = countBelow(longest);
    return new Plan(
        kept, new Threshold(longest, kept - shorter, countBelow(longest + 1) - shorter));
  }

  @Override
  public double fullReuseCost() {
    return (double)
        Arrays.stream(sorted).filter(interval -> interval != LeaseTrace.NEVER).asLongStream().sum();
  }

  private int countBelow(int interval) {
    int count = kept;
    while (count > 0 && sorted[count - 1] >= interval) {
      count--;
    }
    while (count < sorted.length && sorted[count] < interval) {
      count++;
    }
    return count;
  }

  /** Keeps all intervals under the longest, and an evenly spread part of those that equal it. */
  private final class Threshold implements IntUnaryOperator {
    private final int longest;
    private final int tiesKept;
    private final int ties;
    private long credit;

    Threshold(int longest, int tiesKept, int ties) {
      this.longest = longest;
      this.tiesKept = tiesKept;
      this.ties = ties;
    }

    @Override
    public int applyAsInt(int time) {
      int interval = trace.intervalAt(time);
      if (interval != longest) {
        return interval < longest ? interval : 0;
      }
      credit += tiesKept;
      if (credit < ties) {
        return 0;
      }
      credit -= ties;
      return interval;
    }
  }
}
