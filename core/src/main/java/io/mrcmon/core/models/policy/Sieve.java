package io.mrcmon.core.models.policy;

import io.mrcmon.core.support.state.StateReader;
import io.mrcmon.core.support.state.StateWriter;

/** SIEVE (Zhang et al., NSDI 2024): a hand sweeps a FIFO queue, and survivors keep their place. */
final class Sieve extends Policy {
  private static final int ALL = 0;
  private static final int VISITED = 1;

  private int hand = ABSENT;

  Sieve(int capacity, QueueFactory queueFactory) {
    super(capacity, queueFactory.main(1), 1, 1);
  }

  @Override
  boolean reference(int node, boolean mayRepeat) {
    if (queues.holds(node)) {
      queues.setMark(node, VISITED);
      return true;
    }
    if (queues.size() == capacity) {
      evict(sweep());
    }
    queues.enter(node, ALL);
    return false;
  }

  private int sweep() {
    while (true) {
      if (hand == ABSENT) {
        hand = queues.oldest(ALL);
      }
      if (queues.mark(hand) != VISITED) {
        return hand;
      }
      queues.setMark(hand, 0);
      hand = queues.newer(hand);
    }
  }

  @Override
  void forget(int node) {
    if (node == hand) {
      hand = queues.newer(node);
    }
    super.forget(node);
  }

  @Override
  public void save(StateWriter out) {
    super.save(out);
    out.writeBoolean(hand != ABSENT);
    if (hand != ABSENT) {
      out.writeFixedLong(queues.block(hand));
    }
  }

  @Override
  public void restore(StateReader in) {
    super.restore(in);
    hand = in.readBoolean() ? queues.find(in.readFixedLong()) : ABSENT;
  }
}
