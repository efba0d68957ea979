package io.mrcmon.core.models.policy;

import io.mrcmon.core.support.state.StateReader;
import io.mrcmon.core.support.state.StateWriter;
import io.mrcmon.core.support.table.BlockTable;
import java.util.Arrays;
import java.util.function.LongConsumer;

/**
 * Belady's MIN, decided from the past alone.
 *
 * <p>Think of the cache as slots, one of which holds the block being referenced. A reference hits
 * if another slot has been free ever since the block's last reference, since the block could have
 * waited there. Of such slots, taking the one that became free last leaves the most room for later
 * hits. So it is enough to know when each slot became free.
 */
final class Opt implements Cache {
  private static final int ABSENT = BlockTable.ABSENT;
  private static final int MIN_ROOM = 64;

  private final long trackedBound;
  private final BlockTable table = new BlockTable(0, 0);
  private int[] lastUses = new int[0];
  private SummarizedBitSet freedAt = new SummarizedBitSet(MIN_ROOM);
  private int neverUsedSlots;
  private int now;
  private int current = ABSENT;
  private long pruneAt;
  private boolean approximate;

  /**
   * @param trackedBound the most blocks to remember; one forgotten early counts as a miss
   */
  Opt(int capacity, long trackedBound) {
    this.trackedBound = trackedBound;
    neverUsedSlots = capacity - 1;
    pruneAt = Math.min(trackedBound, MIN_ROOM);
  }

  @Override
  public boolean access(long block, boolean mayRepeat, long patternTag) {
    int node = table.find(block);
    if (node != ABSENT && node == current) {
      return true;
    }
    if (now == freedAt.limit()) {
      renumber();
    }
    boolean hit = node != ABSENT && takeSlot(lastUses[node]);
    if (node == ABSENT) {
      if (table.size() >= pruneAt) {
        prune();
      }
      node = track(block);
    }
    lastUses[node] = now++;
    current = node;
    return hit;
  }

  private boolean takeSlot(int since) {
    int freed = freedAt.lastAtOrBefore(since);
    if (freed >= 0) {
      freedAt.remove(freed);
    } else if (neverUsedSlots > 0) {
      neverUsedSlots--;
    } else {
      return false;
    }
    freedAt.add(now - 1);
    return true;
  }

  private int track(long block) {
    int node = table.add(block);
    if (node >= lastUses.length) {
      lastUses = Arrays.copyOf(lastUses, table.nodeLimit());
    }
    return node;
  }

  /** Forgets the blocks that can never hit, and then as many of the oldest as the bound demands. */
  private void prune() {
    for (int node : nodesByLastUse()) {
      boolean couldHit = neverUsedSlots > 0 || freedAt.lastAtOrBefore(lastUses[node]) >= 0;
      if (couldHit && table.size() <= trackedBound - 1 - trackedBound / 8) {
        break;
      }
      approximate |= couldHit;
      table.remove(node);
    }
    pruneAt = Math.min(trackedBound, 2L * table.size() + MIN_ROOM);
    table.expect(pruneAt);
  }

  /** Renumbers the times that are still in use from 0, in order, so that the clock stays small. */
  private void renumber() {
    int[] nodes = table.nodes();
    int[] renumbered = new int[now];
    for (int node : nodes) {
      renumbered[lastUses[node]] = 1;
    }
    int kept = 0;
    for (int moment = 0; moment < now; moment++) {
      boolean matters = renumbered[moment] == 1 || freedAt.contains(moment) || moment == now - 1;
      renumbered[moment] = matters ? kept++ : ABSENT;
    }
    SummarizedBitSet next = new SummarizedBitSet(Math.addExact(kept, kept + MIN_ROOM));
    for (int moment = 0; moment < now; moment++) {
      if (freedAt.contains(moment)) {
        next.add(renumbered[moment]);
      }
    }
    for (int node : nodes) {
      lastUses[node] = renumbered[lastUses[node]];
    }
    freedAt = next;
    now = kept;
  }

  private int[] nodesByLastUse() {
    int[] byMoment = new int[now];
    Arrays.fill(byMoment, ABSENT);
    for (int node : table.nodes()) {
      byMoment[lastUses[node]] = node;
    }
    return Arrays.stream(byMoment).filter(node -> node != ABSENT).toArray();
  }

  @Override
  public void invalidate(long block) {
    int node = table.find(block);
    if (node != ABSENT) {
      table.remove(node);
      current = node == current ? ABSENT : current;
    }
  }

  @Override
  public void forEachTracked(LongConsumer action) {
    Arrays.stream(nodesByLastUse()).forEach(node -> action.accept(table.block(node)));
  }

  @Override
  public boolean isApproximate() {
    return approximate;
  }

  @Override
  public void save(StateWriter out) {
    renumber();
    out.writeInt(now);
    for (int moment = 0; moment < now; moment++) {
      out.writeBoolean(freedAt.contains(moment));
    }
    out.writeInt(table.size());
    for (int node : nodesByLastUse()) {
      out.writeFixedLong(table.block(node));
      out.writeInt(lastUses[node]);
    }
    out.writeBoolean(current != ABSENT);
    out.writeInt(neverUsedSlots);
    out.writeLong(pruneAt);
    out.writeBoolean(approximate);
  }

  @Override
  public void restore(StateReader in) {
    now = in.readCount();
    freedAt = new SummarizedBitSet(now + MIN_ROOM);
    for (int moment = 0; moment < now; moment++) {
      if (in.readBoolean()) {
        freedAt.add(moment);
      }
    }
    int newest = ABSENT;
    for (int left = in.readCount(); left > 0; left--) {
      newest = track(in.readFixedLong());
      lastUses[newest] = in.readInt();
    }
    current = in.readBoolean() ? newest : ABSENT;
    neverUsedSlots = in.readInt();
    pruneAt = in.readLong();
    approximate = in.readBoolean();
  }
}
