package io.mrcmon.core.sampling;

import io.mrcmon.core.requests.References;
import io.mrcmon.core.support.state.StateReader;
import io.mrcmon.core.support.state.StateWriter;
import java.util.Arrays;

/**
 * A rough count of distinct blocks, within about 6%, from the smallest of their hashes (the
 * k-minimum-values sketch).
 */
public final class SmallestHashes {
  private static final int KEPT = 256;

  /** Ascending, as 31-bit numbers. */
  private int[] smallest = new int[0];

  private int size;

  /** Takes references {@code [from, to)}. */
  public void add(References references, int from, int to) {
    long limit = limit();
    for (int i = from; i < to; i++) {
      if (references.hashes[i] >>> 33 < limit) {
        insert((int) (references.hashes[i] >>> 33));
        limit = limit();
      }
    }
  }

  public void addAll(SmallestHashes other) {
    for (int i = 0; i < other.size && other.smallest[i] < limit(); i++) {
      insert(other.smallest[i]);
    }
  }

  public double blocks() {
    return size < KEPT ? size : (KEPT - 1.0) * Integer.MAX_VALUE / (double) limit();
  }

  public void clear() {
    size = 0;
  }

  private long limit() {
    return size < KEPT ? 1L << 31 : smallest[KEPT - 1];
  }

  private void insert(int hash) {
    int at = -Arrays.binarySearch(smallest, 0, size, hash) - 1;
    if (at >= 0) {
      size = Math.min(KEPT, size + 1);
      if (size > smallest.length) {
        smallest = Arrays.copyOf(smallest, Math.min(KEPT, 2 * size));
      }
      System.arraycopy(smallest, at, smallest, at + 1, size - 1 - at);
      smallest[at] = hash;
    }
  }

  public void save(StateWriter out) {
    out.writeInts(Arrays.copyOf(smallest, size));
  }

  public void restore(StateReader in) {
    smallest = in.readInts();
    size = smallest.length;
  }
}
