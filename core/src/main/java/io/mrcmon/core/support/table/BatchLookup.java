package io.mrcmon.core.support.table;

/** Scratch space for looking up a batch of blocks. One instance serves all of a thread's tables. */
public final class BatchLookup {
  /** The most blocks in a batch: few enough that its columns stay in the first-level cache. */
  public static final int CAPACITY = 512;

  private static final ThreadLocal<BatchLookup> OF_THREAD =
      ThreadLocal.withInitial(BatchLookup::new);

  /** Each block's node, from the start of the batch. */
  public final int[] nodes = new int[CAPACITY];

  /** The places in the batch at which the last cache missed. */
  public final int[] missed = new int[CAPACITY];

  final int[] released = new int[4 * CAPACITY];

  private BatchLookup() {}

  public static BatchLookup ofThread() {
    return OF_THREAD.get();
  }
}
