package io.mrcmon.core.models.pattern;

/** A reference's pattern, period and time, packed into one {@code long} for a partitioned cache. */
final class PatternTag {
  /** Periods are ranked in classes, two to a doubling. */
  static final int PERIOD_CLASSES = 64;

  private static final AccessPattern[] PATTERNS = AccessPattern.values();
  private static final int CLASS_SHIFT = 2;
  private static final int TIME_SHIFT = 8;

  private PatternTag() {}

  /**
   * @param period in references of the unsampled stream
   * @param time the reference's index in that stream
   */
  static long of(AccessPattern pattern, long period, long time) {
    long bounded = Math.max(2, Math.min(period, 0xFFFF_FFFFL));
    int doubling = Long.SIZE - 1 - Long.numberOfLeadingZeros(bounded);
    long periodClass = 2L * doubling + (bounded >>> (doubling - 1) & 1);
    return time << TIME_SHIFT | periodClass << CLASS_SHIFT | pattern.code();
  }

  static AccessPattern pattern(long tag) {
    return PATTERNS[(int) tag & 3];
  }

  static int periodClass(long tag) {
    return (int) (tag >>> CLASS_SHIFT) & (PERIOD_CLASSES - 1);
  }

  /** The middle of the period's class. */
  static long period(long tag) {
    int periodClass = periodClass(tag);
    return (5L + 2L * (periodClass & 1)) << (periodClass >> 1) >> 2;
  }

  static long time(long tag) {
    return tag >>> TIME_SHIFT;
  }
}
