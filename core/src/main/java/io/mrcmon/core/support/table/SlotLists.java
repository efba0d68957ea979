package io.mrcmon.core.support.table;

import io.mrcmon.core.support.state.StateReader;
import io.mrcmon.core.support.state.StateWriter;
import java.util.Arrays;

/**
 * Up to 255 lists of slots, each in order from its oldest to its newest. A slot is in one at most.
 */
public final class SlotLists {
  public static final int NONE = SlotIndex.NONE;

  private final int expectedSlots;
  private final int[] oldest;
  private final int[] newest;
  private final int[] sizes;
  private int[] older = new int[0];
  private int[] newer = new int[0];

  /** Each slot's list plus one, so that 0 means none. */
  private byte[] listOf = new byte[0];

  public SlotLists(int lists, int expectedSlots) {
    this.expectedSlots = expectedSlots;
    oldest = new int[lists];
    newest = new int[lists];
    sizes = new int[lists];
    Arrays.fill(oldest, NONE);
    Arrays.fill(newest, NONE);
  }

  /** The list that holds a slot, or {@link #NONE}. */
  public int listOf(int slot) {
    return slot < listOf.length ? Byte.toUnsignedInt(listOf[slot]) - 1 : NONE;
  }

  public int size(int list) {
    return sizes[list];
  }

  public int oldest(int list) {
    return oldest[list];
  }

  public int newest(int list) {
    return newest[list];
  }

  /** The slot after this one in its list, or {@link #NONE}. */
  public int newer(int slot) {
    return newer[slot];
  }

  /** Makes a slot the newest of a list, wherever it was. */
  public void moveToNewest(int slot, int list) {
    remove(slot);
    link(slot, list, newest[list], NONE);
  }

  /** Makes a slot the oldest of a list, wherever it was. */
  public void moveToOldest(int slot, int list) {
    remove(slot);
    link(slot, list, NONE, oldest[list]);
  }

  /** Takes a slot out of its list, if it is in one. */
  public void remove(int slot) {
    int list = listOf(slot);
    if (list != NONE) {
      join(list, older[slot], newer[slot]);
      listOf[slot] = 0;
      sizes[list]--;
    }
  }

  public void save(StateWriter out) {
    for (int list = 0; list < sizes.length; list++) {
      out.writeInt(sizes[list]);
      int last = 0;
      for (int slot = oldest[list]; slot != NONE; slot = newer[slot]) {
        out.writeInt(slot - last);
        last = slot;
      }
    }
  }

  /** Fills empty lists. */
  public void restore(StateReader in) {
    for (int list = 0; list < sizes.length; list++) {
      int slot = 0;
      for (int left = in.readCount(); left > 0; left--) {
        slot += in.readInt();
        moveToNewest(slot, list);
      }
    }
  }

  private void link(int slot, int list, int before, int after) {
    if (slot >= listOf.length) {
      int length = SlotIndex.lengthFor(slot, expectedSlots);
      older = Arrays.copyOf(older, length);
      newer = Arrays.copyOf(newer, length);
      listOf = Arrays.copyOf(listOf, length);
    }
    join(list, before, slot);
    join(list, slot, after);
    listOf[slot] = (byte) (list + 1);
    sizes[list]++;
  }

  private void join(int list, int before, int after) {
    if (before == NONE) {
      oldest[list] = after;
    } else {
      newer[before] = after;
    }
    if (after == NONE) {
      newest[list] = before;
    } else {
      older[after] = before;
    }
  }
}
