package io.mrcmon.core.models.pattern;

/** A reference's classification, packed into the {@code long} that a cache takes as its hint. */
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

  static AccessPattern pattern(long hint) {
    return PATTERNS[(int) hint & 3];
  }

  static int periodClass(long hint) {
    return (int) (hint >>> CLASS_SHIFT) & (PERIOD_CLASSES - 1);
  }

  /** The middle of the period's class. */
  static long period(long hint) {
    int periodClass = periodClass(hint);
    return (5L + 2L * (periodClass & 1)) << (periodClass >> 1) >> 2;
  }

  static long time(long hint) {
    return hint >>> TIME_SHIFT;
  }
}
