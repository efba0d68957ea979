package io.mrcmon.core.models.policy;

/** S3-FIFO (Yang et al., SOSP 2023): a small FIFO filters blocks for a main one. */
final class S3Fifo extends Policy {
  private static final int SMALL = 0;
  private static final int MAIN = 1;
  private static final int GHOST = 2;
  private static final int MAX_FREQUENCY = 3;

  private long smallTarget;
  private long ghostLimit;
  private int hitsToPromote;

  S3Fifo(int capacity, QueueFactory queueFactory) {
    super(capacity, queueFactory.main(3), 3, 2);
  }

  @Override
  public void configure(PolicySpec spec) {
    smallTarget = Math.max(1, blocks(spec.value("small")));
    ghostLimit = blocks(spec.value("ghost"));
    hitsToPromote = (int) spec.value("hits");
    expect(capacity + ghostLimit);
    trim(GHOST, ghostLimit);
  }

  @Override
  boolean reference(int node, boolean mayRepeat) {
    return switch (queues.queueOf(node)) {
      case SMALL, MAIN -> count(node);
      case GHOST -> readmit(node);
      default -> admit(node);
    };
  }

  private boolean count(int node) {
    queues.setMark(node, Math.min(queues.mark(node) + 1, MAX_FREQUENCY));
    return true;
  }

  private boolean readmit(int node) {
    makeRoom();
    queues.move(node, MAIN);
    trim(GHOST, ghostLimit);
    return false;
  }

  private boolean admit(int node) {
    makeRoom();
    trim(GHOST, ghostLimit);
    queues.enter(node, SMALL);
    return false;
  }

  private void makeRoom() {
    while (queues.size(SMALL) + queues.size(MAIN) == capacity) {
      if (queues.size(SMALL) >= smallTarget || queues.size(MAIN) == 0) {
        advanceSmall();
      } else {
        advanceMain();
      }
    }
  }

  private void advanceSmall() {
    int node = queues.victim(SMALL);
    boolean proven = queues.mark(node) >= hitsToPromote;
    queues.setMark(node, 0);
    if (proven) {
      queues.move(node, MAIN);
    } else {
      evictTo(node, GHOST);
    }
  }

  private void advanceMain() {
    int node = queues.victim(MAIN);
    if (queues.mark(node) > 0) {
      queues.setMark(node, queues.mark(node) - 1);
      queues.move(node, MAIN);
    } else {
      evict(node);
    }
  }
}
