package io.mrcmon.core.support.table;

import java.util.Arrays;

/**
 * Queues that take their victims from whichever partition is over its share: the SLIDE list of
 * Waldspurger et al., "Cache Modeling and Optimization using Miniature Simulations", section 5.5.
 */
public final class SlideQueues extends Queues {
  private static final int ALPHA = 0;
  private static final int BETA = 1;

  /**
   * For each queue, how many entries have each hash, so that a new threshold needs no walk through
   * the queue (section 5.6).
   */
  private final int[][] hashCounts;

  private final int[] alphaSizes;

  /**
   * For each queue and partition, where the search for a victim resumes: no node from the oldest up
   * to this one is in the partition.
   */
  private final int[][] passed;

  private byte[] hashes = new byte[0];
  private Split split = Split.NONE;

  public SlideQueues(int queues) {
    super(queues);
    hashCounts = new int[queues][Split.HASH_VALUES];
    alphaSizes = new int[queues];
    passed = new int[queues][];
    Arrays.setAll(passed, queue -> new int[] {ABSENT, ABSENT});
  }

  /** Changes the split while running. Nothing moves: later evictions bring it about. */
  public void split(Split next) {
    if (next.hashThreshold() != split.hashThreshold()) {
      for (int queue = 0; queue < passed.length; queue++) {
        alphaSizes[queue] = Arrays.stream(hashCounts[queue], 0, next.hashThreshold()).sum();
        Arrays.fill(passed[queue], ABSENT);
      }
    }
    split = next;
  }

  @Override
  public void refresh(int node, int queue) {
    move(node, queue);
  }

  @Override
  public int victim(int queue) {
    int alphaSize = alphaSizes[queue];
    if (alphaSize == 0 || alphaSize == size(queue)) {
      return oldest(queue);
    }
    int partition = alphaSize > split.alphaShare() * size(queue) ? ALPHA : BETA;
    int[] tails = passed[queue];
    int node = tails[partition] == ABSENT ? oldest(queue) : newer(tails[partition]);
    while (partitionOf(node) != partition) {
      tails[partition] = node;
      node = newer(node);
    }
    return node;
  }

  @Override
  void link(int node, int queue, int older, int newer) {
    super.link(node, queue, older, newer);
    if (node >= hashes.length) {
      hashes = Arrays.copyOf(hashes, nodeLimit());
    }
    hashes[node] = (byte) Split.hash(block(node));
    count(node, queue, 1);
  }

  @Override
  void unlink(int node) {
    int queue = queueOf(node);
    int[] tails = passed[queue];
    for (int partition = ALPHA; partition <= BETA; partition++) {
      if (tails[partition] == node) {
        tails[partition] = older(node);
      }
    }
    count(node, queue, -1);
    super.unlink(node);
  }

  private void count(int node, int queue, int change) {
    hashCounts[queue][hashes[node] & 0xFF] += change;
    alphaSizes[queue] += partitionOf(node) == ALPHA ? change : 0;
  }

  private int partitionOf(int node) {
    return (hashes[node] & 0xFF) < split.hashThreshold() ? ALPHA : BETA;
  }
}
