package io.mrcmon.core.models.policy;

import io.mrcmon.core.support.state.StateReader;
import io.mrcmon.core.support.state.StateWriter;

/** ARC (Megiddo and Modha, FAST 2003), with a real-valued target p. */
final class Arc extends Policy {
  private static final int T1 = 0;
  private static final int T2 = 1;
  private static final int B1 = 2;
  private static final int B2 = 3;

  /** The target size of T1. */
  private double p;

  Arc(int capacity, QueueFactory queueFactory) {
    super(capacity, queueFactory.main(4), 4, 2);
    expect(2L * capacity);
  }

  @Override
  int plainHitQueue() {
    return T2;
  }

  @Override
  boolean reference(int node, boolean mayRepeat) {
    return switch (queues.queueOf(node)) {
      case T2 -> refresh(node);
      case T1 -> promote(node);
      case B1 -> favourRecency(node);
      case B2 -> favourFrequency(node);
      default -> admit(node);
    };
  }

  private boolean refresh(int node) {
    queues.refresh(node, T2);
    return true;
  }

  private boolean promote(int node) {
    queues.move(node, T2);
    return true;
  }

  private boolean favourRecency(int node) {
    p = Math.min(capacity, p + Math.max(1, (double) queues.size(B2) / queues.size(B1)));
    replace(false);
    queues.move(node, T2);
    return false;
  }

  private boolean favourFrequency(int node) {
    p = Math.max(0, p - Math.max(1, (double) queues.size(B1) / queues.size(B2)));
    replace(true);
    queues.move(node, T2);
    return false;
  }

  private boolean admit(int node) {
    if (queues.size(T1) == capacity) {
      evict(queues.victim(T1));
    } else {
      if (queues.size(T1) + queues.size(B1) == capacity) {
        queues.remove(queues.victim(B1));
      } else if (queues.size() == 2L * capacity) {
        queues.remove(queues.victim(B2));
      }
      replace(false);
    }
    queues.enter(node, T1);
    return false;
  }

  /** The paper's REPLACE. After an invalidation there may be room already. */
  private void replace(boolean hitInB2) {
    int t1 = queues.size(T1);
    if (t1 + queues.size(T2) < capacity) {
      return;
    }
    if (t1 > 0 && (t1 > p || (hitInB2 && t1 == p) || queues.size(T2) == 0)) {
      evictTo(queues.victim(T1), B1);
    } else {
      evictTo(queues.victim(T2), B2);
    }
  }

  @Override
  public void save(StateWriter out) {
    super.save(out);
    out.writeDouble(p);
  }

  @Override
  public void restore(StateReader in) {
    super.restore(in);
    p = in.readDouble();
  }
}
