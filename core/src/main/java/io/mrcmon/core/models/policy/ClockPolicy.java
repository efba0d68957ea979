package io.mrcmon.core.models.policy;

/** CLOCK: FIFO in which each hit, up to a counter's limit, earns a block another round. */
final class ClockPolicy extends Policy {
  private static final int ALL = 0;

  private int maxCount;

  ClockPolicy(int capacity, QueueFactory queueFactory) {
    super(capacity, queueFactory.main(1), 1, 1);
  }

  @Override
  public void configure(PolicySpec spec) {
    maxCount = (1 << (int) spec.value("bits")) - 1;
  }

  @Override
  boolean reference(int node, boolean mayRepeat) {
    if (queues.holds(node)) {
      queues.setMark(node, Math.min(queues.mark(node) + 1, maxCount));
      return true;
    }
    if (queues.size() == capacity) {
      evict(sweep());
    }
    queues.enter(node, ALL);
    return false;
  }

  private int sweep() {
    int node = queues.victim(ALL);
    while (queues.mark(node) > 0) {
      queues.setMark(node, queues.mark(node) - 1);
      queues.move(node, ALL);
      node = queues.victim(ALL);
    }
    return node;
  }
}
