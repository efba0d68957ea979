package io.mrcmon.core.lease;

import io.mrcmon.core.support.table.BlockTable;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * A lease cache with space-efficient approximate leases (Li et al., ASPLOS 2019, section 2.3). A
 * block stays for at least its lease l, and for at most αl + 1 references more. A reference takes
 * constant amortised time.
 */
public final class Seal {
  /** The smallest α, which bounds the number of buckets. */
  public static final double MIN_ALPHA = 0.01;

  /** Enough dumping intervals for any lease that is an int. */
  private static final int LEVELS = 33;

  /** The paper's N: how many buckets share a dumping interval. */
  private final int perLevel;

  private final BlockTable table;

  /** Rings of nodes. The first nodes are the buckets' heads. */
  private int[] next;

  private int[] previous;
  private long clock;

  /**
   * Creates an empty cache.
   *
   * @param alpha the share of its lease by which a block may overstay, from {@link #MIN_ALPHA} to 1
   */
  public Seal(double alpha) {
    if (!(alpha >= MIN_ALPHA && alpha <= 1)) {
      throw new IllegalArgumentException("alpha must be from " + MIN_ALPHA + " to 1");
    }
    perLevel = (int) Math.ceil(2 / alpha);
    table = new BlockTable(LEVELS * perLevel, 0);
    next = IntStream.range(0, table.nodeLimit()).toArray();
    previous = next.clone();
  }

  /**
   * References a block and replaces what is left of its lease; tells whether it was a hit.
   *
   * @param lease the references to keep the block for; 0 drops it
   */
  public boolean access(long block, int lease) {
    int node = table.find(block);
    boolean hit = node != BlockTable.ABSENT;
    if (hit) {
      join(previous[node], next[node]);
      table.remove(node);
    }
    tick();
    if (lease > 0) {
      int bucket = bucket(lease, clock, perLevel);
      insert(block, head(bucket / perLevel, bucket % perLevel));
    }
    return hit;
  }

  /** Whether the next reference would hit, if it were to this block. */
  public boolean contains(long block) {
    return table.find(block) != BlockTable.ABSENT;
  }

  /** The blocks in the cache. */
  public int size() {
    return table.size();
  }

  /** The paper's B(l, i, N): the bucket that is evicted soonest without cutting the lease short. */
  static int bucket(long lease, long time, int n) {
    int s = Long.SIZE - 1 - Long.numberOfLeadingZeros((lease + n - 1) / n);
    long interval = 1L << s;
    long below = n * (interval - 1);
    long o = (lease - below - 1) >> s;
    int beta = lease <= below + (o + 1) * interval - (time & (interval - 1)) ? 0 : 1;
    return n * s + (int) o + beta;
  }

  /** A level's buckets rotate as time passes, so that only its first needs dumping. */
  private int head(int level, int offset) {
    return level * perLevel + (int) (((clock >> level) + offset) % perLevel);
  }

  private void tick() {
    clock++;
    int expired = head(0, perLevel - 1);
    for (int node = next[expired]; node != expired; node = next[node]) {
      table.remove(node);
    }
    join(expired, expired);
    int due = Math.min(Long.numberOfTrailingZeros(clock), LEVELS - 1);
    for (int level = 1; level <= due; level++) {
      dump(head(level, perLevel - 1), head(level - 1, perLevel - 1));
    }
  }

  /** Moves a bucket's blocks to one that has just been emptied. */
  private void dump(int from, int to) {
    if (next[from] != from) {
      join(to, next[from]);
      join(previous[from], to);
      join(from, from);
    }
  }

  private void insert(long block, int head) {
    int node = table.add(block);
    if (node >= next.length) {
      next = Arrays.copyOf(next, table.nodeLimit());
      previous = Arrays.copyOf(previous, table.nodeLimit());
    }
    join(node, next[head]);
    join(head, node);
  }

  private void join(int first, int second) {
    next[first] = second;
    previous[second] = first;
  }
}
