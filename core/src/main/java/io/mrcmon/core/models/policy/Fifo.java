package io.mrcmon.core.models.policy;

/** Evicts the block that came in first. */
final class Fifo extends Policy {
  private static final int ALL = 0;

  Fifo(int capacity, QueueFactory queueFactory) {
    super(capacity, queueFactory.main(1), 1, 1);
  }

  @Override
  boolean reference(int node, boolean mayRepeat) {
    if (queues.holds(node)) {
      return true;
    }
    if (queues.size() == capacity) {
      evict(queues.victim(ALL));
    }
    queues.enter(node, ALL);
    return false;
  }
}
