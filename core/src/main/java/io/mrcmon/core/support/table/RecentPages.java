package io.mrcmon.core.support.table;

/**
 * A small cache of recent page lookups. It fits the processor's cache, whereas a lookup in the main
 * table reads three scattered cache lines.
 */
final class RecentPages {
  private static final int BITS = 12;

  /** Complemented, so that an empty slot's 0 is no page's number. */
  private final long[] numbers = new long[1 << BITS];

  private final int[] pages = new int[1 << BITS];

  /** The page with this number, or {@link BlockTable#ABSENT} if it is not remembered. */
  int find(long number) {
    int slot = slot(number);
    return numbers[slot] == ~number ? pages[slot] : BlockTable.ABSENT;
  }

  void remember(long number, int page) {
    numbers[slot(number)] = ~number;
    pages[slot(number)] = page;
  }

  void forget(long number) {
    numbers[slot(number)] = 0;
  }

  private static int slot(long number) {
    return (int) ((number * 0x9E37_79B9_7F4A_7C15L) >>> (Long.SIZE - BITS));
  }
}
