package io.mrcmon.core.models.policy;

import io.mrcmon.core.support.state.StateReader;
import io.mrcmon.core.support.state.StateWriter;
import io.mrcmon.core.support.table.Queues;
import io.mrcmon.core.support.table.Split;
import java.util.function.LongConsumer;

/**
 * LIRS (Jiang and Zhang, SIGMETRICS 2002), with its stack S limited to f times the capacity. A
 * resident HIR block can be in both S and Q, so Q is kept apart.
 */
final class Lirs extends Policy {
  private static final int S = 0;
  private static final int Q = 0;

  // Marks of the entries in S.
  private static final int RESIDENT_HIR = 0;
  private static final int LIR = 1;
  private static final int GHOST = 2;

  private final Queues residentHirs;
  private int lirLimit;
  private long stackLimit;
  private int lirCount;
  private long lastBlock;
  private boolean hasLastBlock;

  /**
   * All entries from the bottom of S up to this one are LIR. The search for the oldest HIR entry
   * resumes here, which makes the stack limit O(1) amortised (Waldspurger et al., 4.1).
   */
  private int passed = ABSENT;

  Lirs(int capacity, QueueFactory queueFactory) {
    super(capacity, queueFactory.main(1), 1, 1);
    residentHirs = queueFactory.side();
  }

  @Override
  public void configure(PolicySpec spec) {
    int hirLimit =
        (int) Math.min(Math.max(2, blocks(spec.value("hir"))), Math.max(1, capacity - 1));
    lirLimit = capacity - hirLimit;
    stackLimit = blocks(spec.value("f"));
    expect(stackLimit);
    residentHirs.expect(hirLimit + 1L);
    demoteSurplus();
    limitStack();
  }

  @Override
  boolean reference(int node, boolean mayRepeat) {
    long block = queues.block(node);
    // LIRS ignores an immediate repeat of the last block.
    if (mayRepeat && block == lastBlock && hasLastBlock) {
      return repeat(node);
    }
    lastBlock = block;
    hasLastBlock = true;
    if (!queues.holds(node)) {
      return accessOutsideStack(node);
    }
    return switch (queues.mark(node)) {
      case LIR -> refresh(node);
      case RESIDENT_HIR -> promoteResident(node);
      default -> promoteGhost(node);
    };
  }

  private boolean repeat(int node) {
    if (!queues.holds(node)) {
      queues.abandon(node);
    }
    return true;
  }

  private boolean refresh(int node) {
    moveToTop(node);
    prune();
    return true;
  }

  private boolean promoteResident(int node) {
    residentHirs.remove(residentHirs.find(queues, node));
    promote(node);
    return true;
  }

  private boolean promoteGhost(int node) {
    makeRoom();
    promote(node);
    return false;
  }

  private boolean accessOutsideStack(int node) {
    int queued = residentHirs.find(queues, node);
    if (queued != ABSENT) {
      residentHirs.move(queued, Q);
      queues.enter(node, S);
    } else {
      makeRoom();
      queues.enter(node, S);
      if (lirCount < lirLimit) {
        promote(node);
      } else {
        enqueue(node);
      }
    }
    limitStack();
    return queued != ABSENT;
  }

  private void enqueue(int node) {
    residentHirs.enter(residentHirs.nodeOf(queues, node), Q);
  }

  private void makeRoom() {
    if (lirCount + residentHirs.size() < capacity) {
      return;
    }
    int victim = residentHirs.victim(Q);
    evicted(residentHirs, victim);
    int node = queues.find(residentHirs, victim);
    if (node != ABSENT) {
      queues.setMark(node, GHOST);
    }
    residentHirs.remove(victim);
  }

  private void promote(int node) {
    moveToTop(node);
    queues.setMark(node, LIR);
    lirCount++;
    demoteSurplus();
  }

  private void demoteSurplus() {
    prune();
    while (lirCount > lirLimit) {
      int bottom = queues.victim(S);
      enqueue(bottom);
      forget(bottom);
      prune();
    }
  }

  /** Leaves a LIR entry at the bottom of S. */
  private void prune() {
    for (int bottom = queues.victim(S);
        bottom != ABSENT && queues.mark(bottom) != LIR;
        bottom = queues.victim(S)) {
      forget(bottom);
    }
  }

  private void limitStack() {
    while (queues.size() > stackLimit) {
      int node = passed == ABSENT ? queues.oldest(S) : queues.newer(passed);
      if (queues.mark(node) == LIR) {
        passed = node;
      } else {
        queues.remove(node);
      }
    }
  }

  private void moveToTop(int node) {
    if (node == passed) {
      passed = queues.older(node);
    }
    queues.refresh(node, S);
  }

  @Override
  void forget(int node) {
    if (node == passed) {
      passed = queues.older(node);
    }
    lirCount -= queues.mark(node) == LIR ? 1 : 0;
    super.forget(node);
  }

  @Override
  public void invalidate(long block) {
    super.invalidate(block);
    int queued = residentHirs.find(block);
    if (queued != ABSENT) {
      residentHirs.remove(queued);
    }
    hasLastBlock &= block != lastBlock;
    prune();
  }

  @Override
  public void split(Split split) {
    super.split(split);
    split(residentHirs, split);
  }

  @Override
  public void forEachResident(LongConsumer action) {
    residentHirs.forEach(Q, action);
    forEachMarked(LIR, action);
  }

  @Override
  public void forEachTracked(LongConsumer action) {
    forEachResident(action);
    forEachMarked(GHOST, action);
  }

  private void forEachMarked(int mark, LongConsumer action) {
    for (int node = queues.oldest(S); node != ABSENT; node = queues.newer(node)) {
      if (queues.mark(node) == mark) {
        action.accept(queues.block(node));
      }
    }
  }

  @Override
  public void save(StateWriter out) {
    super.save(out);
    residentHirs.save(out);
    out.writeInt(lirCount);
    out.writeBoolean(hasLastBlock);
    out.writeFixedLong(lastBlock);
  }

  @Override
  public void restore(StateReader in) {
    super.restore(in);
    residentHirs.restore(in);
    lirCount = in.readInt();
    hasLastBlock = in.readBoolean();
    lastBlock = in.readFixedLong();
  }
}
