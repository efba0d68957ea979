package io.mrcmon.core.models.counterstack;

import io.mrcmon.core.support.state.StateReader;
import io.mrcmon.core.support.state.StateWriter;

/** Nested counters of distinct blocks, oldest first. There is one at first. */
interface NestedCounters {
  /** Shows every counter the blocks with hashes {@code [from, to)}. */
  void add(long[] hashes, int from, int to);

  /** What each counter reads, in a new array. No count is above that of an older counter. */
  long[] counts();

  /** Keeps only the counters {@code kept[0..count)}, the oldest among them, and starts another. */
  void keepAndStart(int[] kept, int count);

  /** The registers of each counter; 0 when counts are exact. */
  int registers();

  void save(StateWriter out);

  void restore(StateReader in);
}
