package io.mrcmon.core.models.policy;

/** The full version of 2Q (Johnson and Shasha, VLDB 1994). */
final class TwoQueue extends Policy {
  private static final int A1_IN = 0;
  private static final int AM = 1;
  private static final int A1_OUT = 2;

  private long kin;
  private long kout;

  TwoQueue(int capacity, QueueFactory queueFactory) {
    super(capacity, queueFactory.main(3), 3, 2);
  }

  @Override
  public void configure(PolicySpec spec) {
    kin = blocks(spec.value("kin"));
    kout = blocks(spec.value("kout"));
    expect(capacity + kout);
    trim(A1_OUT, kout);
  }

  @Override
  int plainHitQueue() {
    return AM;
  }

  @Override
  boolean reference(int node, boolean mayRepeat) {
    return switch (queues.queueOf(node)) {
      case AM -> refresh(node);
      case A1_IN -> true;
      case A1_OUT -> promote(node);
      default -> admit(node);
    };
  }

  private boolean refresh(int node) {
    queues.refresh(node, AM);
    return true;
  }

  /**
   * A1out is trimmed only after the block has left it, so the ghost that making room adds pushes
   * out no other.
   */
  private boolean promote(int node) {
    reclaim();
    queues.move(node, AM);
    trim(A1_OUT, kout);
    return false;
  }

  private boolean admit(int node) {
    reclaim();
    trim(A1_OUT, kout);
    queues.enter(node, A1_IN);
    return false;
  }

  private void reclaim() {
    if (queues.size(A1_IN) + queues.size(AM) < capacity) {
      return;
    }
    if (queues.size(A1_IN) > kin || queues.size(AM) == 0) {
      evictTo(queues.victim(A1_IN), A1_OUT);
    } else {
      evict(queues.victim(AM));
    }
  }
}
