package io.mrcmon.core.support.table;

import io.mrcmon.core.support.state.StateReader;
import io.mrcmon.core.support.state.StateWriter;
import java.util.Arrays;
import java.util.SplittableRandom;

/**
 * Finds slots by key, for an owner that chooses the slots itself. Several slots may share a key;
 * they are found in no particular order. A slot costs 16 bytes.
 */
public final class SlotIndex {
  public static final int NONE = -1;

  private static final int EMPTY = -2;

  /** An index this small gets more chains than slots, which makes a failed search quicker. */
  private static final int SMALL = 1024;

  /**
   * So many keys in a row get chains in a row, which a request's lines then find in one read of
   * memory.
   */
  private static final int NEIGHBOURS = 16;

  /** Keeps input from choosing its collisions. No result depends on where an entry lies. */
  private static final long SALT = new SplittableRandom().nextLong();

  private final int expectedSlots;
  private long[] keys = new long[0];
  private int[] next = new int[0];
  private int[] chains = emptyChains(1);

  /** Makes an empty index, which grows on demand and pauses at {@code expectedSlots}. */
  public SlotIndex(int expectedSlots) {
    this.expectedSlots = expectedSlots;
  }

  /** The length that an array of slots must grow to, to hold {@code slot}. */
  public static int lengthFor(int slot, int expectedSlots) {
    int roomy = slot + slot / 4 + 8;
    return slot < expectedSlots ? Math.min(roomy, expectedSlots) : roomy;
  }

  /** A slot with this key, or {@link #NONE}. */
  public int find(long key) {
    return findFrom(chains[chain(key)], key);
  }

  /** The next slot that has the same key as this one, or {@link #NONE}. */
  public int findNext(int slot) {
    return findFrom(next[slot], keys[slot]);
  }

  /** Gives a key to a slot that has none. */
  public void put(int slot, long key) {
    if (slot >= keys.length) {
      grow(lengthFor(slot, expectedSlots));
    }
    int chain = chain(key);
    keys[slot] = key;
    next[slot] = chains[chain];
    chains[chain] = slot;
  }

  /** Takes the key from a slot that has one. */
  public void remove(int slot) {
    int chain = chain(keys[slot]);
    int before = chains[chain];
    if (before == slot) {
      chains[chain] = next[slot];
    } else {
      while (next[before] != slot) {
        before = next[before];
      }
      next[before] = next[slot];
    }
    next[slot] = EMPTY;
  }

  public boolean has(int slot) {
    return slot < next.length && next[slot] != EMPTY;
  }

  public long key(int slot) {
    return keys[slot];
  }

  /** Every slot that has a key is below this. */
  public int limit() {
    return keys.length;
  }

  public void save(StateWriter out) {
    int lastSlot = NONE;
    long lastKey = 0;
    for (int slot = 0; slot < keys.length; slot++) {
      if (has(slot)) {
        out.writeInt(slot - lastSlot);
        out.writeLong(keys[slot] - lastKey);
        lastSlot = slot;
        lastKey = keys[slot];
      }
    }
    out.writeInt(0);
  }

  /** Fills an empty index. */
  public void restore(StateReader in) {
    int slot = NONE;
    long key = 0;
    for (int step = in.readInt(); step > 0; step = in.readInt()) {
      slot += step;
      key += in.readLong();
      put(slot, key);
    }
  }

  private int findFrom(int first, long key) {
    int slot = first;
    while (slot != NONE && keys[slot] != key) {
      slot = next[slot];
    }
    return slot;
  }

  private void grow(int length) {
    int[] before = next;
    keys = Arrays.copyOf(keys, length);
    next = new int[length];
    chains = emptyChains(length <= SMALL ? 8 * length : length);
    Arrays.fill(next, EMPTY);

    for (int slot = 0; slot < before.length; slot++) {
      if (before[slot] != EMPTY) {
        put(slot, keys[slot]);
      }
    }
  }

  private int chain(long key) {
    long hash = ((key & -NEIGHBOURS) ^ SALT) * 0x9E37_79B9_7F4A_7C15L;
    return (int) (((hash >>> 32) * (chains.length - NEIGHBOURS)) >>> 32)
        + (int) (key & (NEIGHBOURS - 1));
  }

  private static int[] emptyChains(int count) {
    int[] chains = new int[count + NEIGHBOURS];
    Arrays.fill(chains, NONE);
    return chains;
  }
}
