package io.mrcmon.core.models.policy;

import io.mrcmon.core.support.state.StateReader;
import io.mrcmon.core.support.state.StateWriter;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * W-TinyLFU (Einziger, Friedman and Manes, 2017) with a fixed window: an LRU window, then a
 * segmented LRU that admits a block only if it is more frequent than the one it would evict.
 */
final class WindowTinyLfu extends Policy {
  private static final int PROBATION = 0;
  private static final int WINDOW = 1;
  private static final int PROTECTED = 2;

  private long windowLimit;
  private long protectedLimit;

  /** Made when the cache is half full, so that a cache far above the footprint costs nothing. */
  private @Nullable FrequencySketch sketch;

  WindowTinyLfu(int capacity, QueueFactory queueFactory) {
    super(capacity, queueFactory.main(3), 3, 3);
  }

  @Override
  public void configure(PolicySpec spec) {
    windowLimit = Math.max(1, blocks(spec.value("window")));
    protectedLimit = (long) (spec.value("protected") * (capacity - windowLimit));
    demote(WINDOW, windowLimit);
    demote(PROTECTED, protectedLimit);
  }

  @Override
  boolean reference(int node, boolean mayRepeat) {
    if (sketch == null && queues.size() >= capacity / 2) {
      sketch = new FrequencySketch(capacity);
    }
    if (sketch != null) {
      sketch.count(queues.block(node));
    }
    boolean hit = queues.holds(node);
    if (!hit) {
      admit(node);
    } else if (queues.queueOf(node) == WINDOW) {
      queues.move(node, WINDOW);
    } else {
      queues.move(node, PROTECTED);
      demote(PROTECTED, protectedLimit);
    }
    return hit;
  }

  private void admit(int node) {
    queues.enter(node, WINDOW);
    int candidate = demote(WINDOW, windowLimit);
    if (queues.size() > capacity) {
      int victim = queues.victim(queues.size(PROBATION) > 0 ? PROBATION : PROTECTED);
      evict(candidate == ABSENT || outranks(candidate, victim) ? victim : candidate);
    }
  }

  private boolean outranks(int candidate, int victim) {
    FrequencySketch counts = Objects.requireNonNull(sketch);
    return counts.frequency(queues.block(candidate)) > counts.frequency(queues.block(victim));
  }

  /** Moves a queue's surplus to probation, and returns the last node moved. */
  private int demote(int queue, long limit) {
    int node = ABSENT;
    while (queues.size(queue) > limit) {
      node = queues.victim(queue);
      queues.move(node, PROBATION);
    }
    return node;
  }

  @Override
  public void save(StateWriter out) {
    super.save(out);
    out.writeBoolean(sketch != null);
    if (sketch != null) {
      sketch.save(out);
    }
  }

  @Override
  public void restore(StateReader in) {
    super.restore(in);
    if (in.readBoolean()) {
      sketch = new FrequencySketch(capacity);
      sketch.restore(in);
    }
  }
}
