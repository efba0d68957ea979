package io.mrcmon.core.support.table;

/**
 * Reads one element of each of an array's cache lines; the caller must keep the result. A fleet's
 * models are seldom still in the processor's cache when their turn comes, and memory delivers a
 * sweep many times faster than the same lines at random.
 */
public final class Prefetch {
  private static final int LINE_BYTES = 64;

  /** A line that is swept costs about an eighth of one that is fetched at random. */
  private static final int LINES_PER_ACCESS = 8;

  private Prefetch() {}

  /** Whether so many scattered accesses to so many bytes are quicker after a sweep. */
  public static boolean pays(int accesses, long bytes) {
    return (long) accesses * LINES_PER_ACCESS * LINE_BYTES >= bytes;
  }

  public static long of(long[] values) {
    long sum = 0;
    for (int i = 0; i < values.length; i += LINE_BYTES / Long.BYTES) {
      sum += values[i];
    }
    return sum;
  }

  public static long of(int[] values) {
    long sum = 0;
    for (int i = 0; i < values.length; i += LINE_BYTES / Integer.BYTES) {
      sum += values[i];
    }
    return sum;
  }

  static long of(char[] values) {
    long sum = 0;
    for (int i = 0; i < values.length; i += LINE_BYTES / Character.BYTES) {
      sum += values[i];
    }
    return sum;
  }

  public static long of(byte[] values) {
    long sum = 0;
    for (int i = 0; i < values.length; i += LINE_BYTES) {
      sum += values[i];
    }
    return sum;
  }
}
