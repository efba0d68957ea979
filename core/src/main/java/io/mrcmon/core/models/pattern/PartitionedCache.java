package io.mrcmon.core.models.pattern;

import io.mrcmon.core.models.policy.Cache;
import io.mrcmon.core.support.state.StateReader;
import io.mrcmon.core.support.state.StateWriter;
import io.mrcmon.core.support.table.Queues;
import java.util.Arrays;
import java.util.function.LongConsumer;

/**
 * The cache of the paper's section 5.1, with a partition for each pattern. Sequential blocks are
 * evicted first. Otherwise the victim comes from the partition with the lower marginal gain: among
 * loops the most recent block of the longest period, among the others the least recent.
 *
 * <p>Every reference must come with its {@link PatternTag}.
 */
final class PartitionedCache implements Cache {
  private static final int ABSENT = Queues.ABSENT;

  /** The last few blocks, which small reads may not have finished with. */
  private static final int WINDOW = 0;

  private static final int SEQUENTIAL = 1;

  /** Ordered by period class, and within a class by recency. */
  private static final int LOOPING = 2;

  private static final int OTHER = 3;

  /** Evicted from OTHER. Hits here measure what that partition would gain from more space. */
  private static final int GHOST = 4;

  private static final int QUEUES = 5;
  private static final int MAX_WINDOW = 8;
  private static final int BLOCKS_PER_WINDOW_ENTRY = 128;
  private static final int BLOCKS_PER_GHOST = 8;

  /** A looping block that has not been used for this many periods is no longer part of its loop. */
  private static final int OVERDUE_PERIODS = 3;

  private final Queues queues = new Queues(QUEUES);
  private final int capacity;
  private final int windowLimit;
  private final int ghostLimit;
  private final int[] newestOfClass = new int[PatternTag.PERIOD_CLASSES];
  private long usedClasses;
  private long[] tags = new long[0];
  private long now;

  /**
   * Ghost hits since {@link #ghostHitsSince}. The count and the span of time are both halved after
   * every cacheful of misses, so their ratio is the recent rate.
   */
  private double ghostHits;

  private long ghostHitsSince;
  private int missesSinceAging;

  PartitionedCache(int capacity) {
    this.capacity = capacity;
    windowLimit = Math.min(MAX_WINDOW, capacity / BLOCKS_PER_WINDOW_ENTRY);
    ghostLimit = Math.max(1, capacity / BLOCKS_PER_GHOST);
    queues.expect((long) capacity + ghostLimit);
  }

  @Override
  public boolean access(long block, boolean mayRepeat, long tag) {
    now = PatternTag.time(tag);
    int node = queues.find(block);
    boolean hit = node != ABSENT && queues.queueOf(node) != GHOST;
    if (hit) {
      leaveClass(node);
      queues.move(node, WINDOW);
      tags[node] = tag;
    } else {
      if (node != ABSENT) {
        ghostHits++;
        queues.remove(node);
      }
      makeRoom();
      admit(block, WINDOW, tag);
    }
    if (queues.size(WINDOW) > windowLimit) {
      place(queues.oldest(WINDOW));
    }
    return hit;
  }

  @Override
  public void invalidate(long block) {
    int node = queues.find(block);
    if (node != ABSENT) {
      remove(node);
    }
  }

  @Override
  public void forEachTracked(LongConsumer action) {
    for (int queue = 0; queue < QUEUES; queue++) {
      queues.forEach(queue, action);
    }
  }

  @Override
  public void save(StateWriter out) {
    out.writeDouble(ghostHits);
    out.writeLong(ghostHitsSince);
    out.writeInt(missesSinceAging);
    for (int queue = 0; queue < QUEUES; queue++) {
      out.writeInt(queues.size(queue));
      for (int node = queues.oldest(queue); node != ABSENT; node = queues.newer(node)) {
        out.writeFixedLong(queues.block(node));
        out.writeLong(tags[node]);
      }
    }
  }

  @Override
  public void restore(StateReader in) {
    ghostHits = in.readDouble();
    ghostHitsSince = in.readLong();
    missesSinceAging = in.readInt();
    for (int queue = 0; queue < QUEUES; queue++) {
      for (int left = in.readCount(); left > 0; left--) {
        int node = admit(in.readFixedLong(), queue, in.readLong());
        if (queue == LOOPING) {
          enterClass(node);
        }
      }
    }
  }

  private int admit(long block, int queue, long tag) {
    int node = queues.add(block, queue);
    if (node >= tags.length) {
      tags = Arrays.copyOf(tags, queues.nodeLimit());
    }
    tags[node] = tag;
    return node;
  }

  private void place(int node) {
    switch (PatternTag.pattern(tags[node])) {
      case SEQUENTIAL -> queues.move(node, SEQUENTIAL);
      case OTHER -> queues.move(node, OTHER);
      case LOOPING -> {
        queues.move(node, LOOPING);
        enterClass(node);
      }
    }
  }

  private void makeRoom() {
    if (++missesSinceAging >= capacity) {
      missesSinceAging = 0;
      ghostHits /= 2;
      ghostHitsSince += (now - ghostHitsSince) / 2;
    }
    if (queues.size() - queues.size(GHOST) < capacity) {
      return;
    }
    if (queues.size(SEQUENTIAL) > 0) {
      remove(queues.older(SEQUENTIAL));
      return;
    }
    int looping = loopVictim();
    if (looping != ABSENT && (queues.size(OTHER) == 0 || loopGain(looping) <= otherGain())) {
      remove(looping);
    } else {
      queues.move(queues.oldest(OTHER), GHOST);
      if (queues.size(GHOST) > ghostLimit) {
        queues.remove(queues.oldest(GHOST));
      }
    }
  }

  /** The looping block that is expected back last. */
  private int loopVictim() {
    int victim = queues.older(LOOPING);
    int oldest = queues.oldest(LOOPING);
    for (long classes = usedClasses; classes != 0; classes &= classes - 1) {
      if (expectedWait(oldest) > expectedWait(victim)) {
        victim = oldest;
      }
      oldest = queues.newer(newestOfClass[Long.numberOfTrailingZeros(classes)]);
    }
    return victim;
  }

  private long expectedWait(int node) {
    long period = PatternTag.period(tags[node]);
    long age = now - PatternTag.time(tags[node]);
    return age > OVERDUE_PERIODS * period ? age : period;
  }

  /** Marginal gains are the hits that one more block of space would earn at each reference. */
  private double loopGain(int node) {
    return 1.0 / (double) expectedWait(node);
  }

  private double otherGain() {
    return ghostHits / Math.max(1, queues.size(GHOST)) / (double) Math.max(1, now - ghostHitsSince);
  }

  private void remove(int node) {
    leaveClass(node);
    queues.remove(node);
  }

  /** Moves the newest node of LOOPING back to the end of its class. */
  private void enterClass(int node) {
    int periodClass = PatternTag.periodClass(tags[node]);
    long notLonger = usedClasses & (-1L >>> (Long.SIZE - 1 - periodClass));
    int before = Long.SIZE - 1 - Long.numberOfLeadingZeros(notLonger);
    queues.moveAfter(node, notLonger == 0 ? ABSENT : newestOfClass[before]);
    newestOfClass[periodClass] = node;
    usedClasses |= 1L << periodClass;
  }

  private void leaveClass(int node) {
    int periodClass = PatternTag.periodClass(tags[node]);
    if (queues.queueOf(node) == LOOPING && newestOfClass[periodClass] == node) {
      int older = queues.older(node);
      newestOfClass[periodClass] = older;
      if (older == ABSENT || PatternTag.periodClass(tags[older]) != periodClass) {
        usedClasses &= ~(1L << periodClass);
      }
    }
  }
}
