package io.mrcmon.core.models.counterstack;

import io.mrcmon.core.support.table.Prefetch;

/**
 * For one HyperLogLog rank, the stamp of the last column in which each register saw that rank or a
 * higher one. It is a hash table until it has a slot for every register.
 */
final class RankTable {
  private static final int STAMP_BITS = 16;
  private static final int STAMP_MASK = (1 << STAMP_BITS) - 1;

  private final int registers;

  /**
   * Each slot has a register in its high half and a stamp in its low half. Stamps start at 1, so 0
   * is a free slot.
   */
  private int[] slots = new int[4];

  /** The slots in use; no longer kept once each register has its own. */
  private int size;

  @SuppressWarnings("unused") // Written so that the compiler keeps the reads that prefetch.
  private long prefetched;

  RankTable(int registers) {
    this.registers = registers;
  }

  static int register(int entry) {
    return entry >>> STAMP_BITS;
  }

  /** The low half of an entry: a stamp in a table, a rank in a list of updates. */
  static int value(int entry) {
    return entry & STAMP_MASK;
  }

  static int entry(int register, int value) {
    return register << STAMP_BITS | value;
  }

  /**
   * Stamps the registers of {@code updates[0..count)}, and moves {@code weight} for each from its
   * old stamp to the new one. Leaves the updates that go above {@code rank}, and returns how many.
   */
  int stamp(int[] updates, int count, int rank, int stamp, long[] weights, long weight) {
    reserve(count);
    int[] table = slots;
    if (Prefetch.pays(count, (long) table.length * Integer.BYTES)) {
      prefetched = Prefetch.of(table);
    }
    boolean direct = table.length == registers;
    int left = 0;
    for (int i = 0; i < count; i++) {
      int update = updates[i];
      int at = direct ? register(update) : find(register(update));
      int old = value(table[at]);
      table[at] = (update & ~STAMP_MASK) | stamp;
      weights[old] -= weight;
      // Half of the updates go no higher than this rank, at random, so a branch would be
      // mispredicted.
      updates[left] = update;
      left += (rank - value(update)) >>> 31;
    }
    // A free slot has stamp 0, so weights[0] has dropped once for each free slot that was taken.
    size += direct ? 0 : (int) (-weights[0] / weight);
    weights[0] = 0;
    weights[stamp] += weight * count;
    return left;
  }

  void put(int entry) {
    reserve(1);
    int at = find(register(entry));
    size += slots[at] == 0 ? 1 : 0;
    slots[at] = entry;
  }

  /** A table with the same entries. */
  RankTable copy() {
    RankTable copy = new RankTable(registers);
    copy.slots = slots.clone();
    copy.size = size;
    return copy;
  }

  /**
   * Raises each register's counter to the newest that has seen it at this rank, and sets a bit in
   * {@code raised} for each that this changes.
   */
  void raise(char[] counters, int[] countersByStamp, long[] raised) {
    int[] entries = new int[slots.length + 1];
    int count = 0;
    for (int slot : slots) {
      entries[count] = slot;
      count += -value(slot) >>> 31;
    }
    for (int i = 0; i < count; i++) {
      int register = register(entries[i]);
      int counter = countersByStamp[value(entries[i])];
      raised[register >>> 6] |= (long) ((counters[register] - counter) >>> 31) << register;
      counters[register] = (char) counter;
    }
  }

  /** Replaces each stamp, and adds {@code weight} to the new one. Stamp 0 must map to 0. */
  void restamp(int[] newStamps, long[] weights, long weight) {
    for (int at = 0; at < slots.length; at++) {
      int stamp = newStamps[value(slots[at])];
      slots[at] = entry(register(slots[at]), stamp);
      weights[stamp] += weight;
    }
    weights[0] = 0;
  }

  private int find(int register) {
    if (slots.length == registers) {
      return register;
    }
    int mask = slots.length - 1;
    int at = register & mask;
    while (slots[at] != 0 && register(slots[at]) != register) {
      at = (at + 1) & mask;
    }
    return at;
  }

  private void reserve(int more) {
    if (slots.length == registers || 2 * (size + more) <= slots.length) {
      return;
    }
    int[] old = slots;
    slots = new int[Math.min(registers, Integer.highestOneBit(2 * (size + more) - 1) << 1)];
    for (int slot : old) {
      if (slot != 0) {
        slots[find(register(slot))] = slot;
      }
    }
  }
}
