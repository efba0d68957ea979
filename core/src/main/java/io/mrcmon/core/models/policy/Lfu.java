package io.mrcmon.core.models.policy;

import io.mrcmon.core.support.state.StateReader;
import io.mrcmon.core.support.state.StateWriter;
import io.mrcmon.core.support.table.BlockTable;
import java.util.Arrays;

/**
 * Evicts the block with the fewest references since it came in, and among those the least recently
 * used. One queue holds the blocks in that order, so each access takes constant time.
 *
 * <p>Once every block has had a hit, new blocks take turns in a single slot, and each is gone at
 * the next miss. In a miniature, that slot would stand for many and keep a block many times too
 * long. So there it is an extra slot that stands for no room, and only an immediate repeat hits in
 * it.
 */
final class Lfu extends Policy {
  private static final int ALL = 0;

  /** The counts that some block has, and for each the newest such block's node. */
  private final BlockTable runs = new BlockTable(0, 0);

  private int[] runEnds = new int[0];
  private int[] counts = new int[0];
  private boolean miniature;

  Lfu(int capacity, QueueFactory queueFactory) {
    super(capacity, queueFactory.main(1), 1, 1);
  }

  @Override
  public void actAsMiniature() {
    miniature = true;
  }

  @Override
  boolean reference(int node, boolean mayRepeat) {
    if (queues.holds(node)) {
      boolean inExtraSlot = queues.size() > capacity && counts[node] == 1;
      if (inExtraSlot && !mayRepeat) {
        return false;
      }
      raise(node, 1);
      return true;
    }
    boolean takesExtraSlot = miniature && queues.size() == capacity && runEnd(1) == ABSENT;
    if (queues.size() >= capacity && !takesExtraSlot) {
      evict(queues.oldest(ALL));
    }
    queues.enter(node, ALL);
    queues.moveAfter(node, runEnd(1));
    join(node, 1);
    return false;
  }

  @Override
  public void accessRepeatedly(long block, boolean mayRepeat, long patternTag, long times) {
    raise(queues.find(block), times);
  }

  private void raise(int node, long by) {
    int count = (int) Math.min(counts[node] + by, Integer.MAX_VALUE);
    int after = runEnd(counts[node]);
    for (int next = queues.newer(after);
        next != ABSENT && counts[next] <= count;
        next = queues.newer(after)) {
      after = runEnd(counts[next]);
    }
    leave(node);
    if (after != node) {
      queues.moveAfter(node, after);
    }
    join(node, count);
  }

  private int runEnd(int count) {
    int run = runs.find(count);
    return run == ABSENT ? ABSENT : runEnds[run];
  }

  private void join(int node, int count) {
    int run = runs.find(count);
    if (run == ABSENT) {
      run = runs.add(count);
    }
    if (run >= runEnds.length) {
      runEnds = Arrays.copyOf(runEnds, runs.nodeLimit());
    }
    if (node >= counts.length) {
      counts = Arrays.copyOf(counts, queues.nodeLimit());
    }
    runEnds[run] = node;
    counts[node] = count;
  }

  private void leave(int node) {
    int run = runs.find(counts[node]);
    if (runEnds[run] == node) {
      int older = queues.older(node);
      if (older != ABSENT && counts[older] == counts[node]) {
        runEnds[run] = older;
      } else {
        runs.remove(run);
      }
    }
  }

  @Override
  void forget(int node) {
    leave(node);
    super.forget(node);
  }

  @Override
  public void save(StateWriter out) {
    super.save(out);
    for (int node = queues.oldest(ALL); node != ABSENT; node = queues.newer(node)) {
      out.writeInt(counts[node]);
    }
  }

  @Override
  public void restore(StateReader in) {
    super.restore(in);
    for (int node = queues.oldest(ALL); node != ABSENT; node = queues.newer(node)) {
      join(node, in.readInt());
    }
  }
}
