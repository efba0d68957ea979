package io.mrcmon.core.models.policy;

/** Evicts the least recently used block. */
final class Lru extends Policy {
  private static final int ALL = 0;

  Lru(int capacity, QueueFactory queueFactory) {
    super(capacity, queueFactory.main(1), 1, 1);
  }

  @Override
  int plainHitQueue() {
    return ALL;
  }

  @Override
  boolean reference(int node, boolean mayRepeat) {
    if (queues.holds(node)) {
      queues.refresh(node, ALL);
      return true;
    }
    if (queues.size() == capacity) {
      evict(queues.victim(ALL));
    }
    queues.enter(node, ALL);
    return false;
  }
}
