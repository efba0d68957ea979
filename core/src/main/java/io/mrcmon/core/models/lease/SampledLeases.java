package io.mrcmon.core.models.lease;

import io.mrcmon.core.support.state.StateReader;
import io.mrcmon.core.support.state.StateWriter;
import io.mrcmon.core.support.table.Queues;
import java.util.Arrays;

/**
 * A miniature lease cache. For each sampled block it keeps the last reference's time, lease and
 * group. The wait until a block's next reference has two uses: it scores the leases that were
 * granted, and it goes into the group's histogram, from which the next leases are learned.
 */
final class SampledLeases {
  private static final int MAX_BLOCKS = 8192;

  /** While the sampling rate is above 1/32, which is slow, the rate halves at this many blocks. */
  private static final int MAX_DENSE_BLOCKS = 512;

  private static final int SPARSE_SHIFT = 5;

  /** The rate stops falling before the target size would hold fewer sampled blocks than this. */
  private static final int MIN_TARGET_BLOCKS = 128;

  /**
   * Keeps sampling to a hash's high bits, since its low bits choose between a group's two leases.
   */
  private static final int MAX_SHIFT = 40;

  private static final int ALL = 0;

  /** The hashes of the blocks, by the time of their last reference. */
  private final Queues watched = new Queues(1);

  private long[] times = new long[0];
  private int[] leases = new int[0];
  private LeaseGroup[] owners = new LeaseGroup[0];

  /** The rate is 2 to the minus this. */
  private int shift;

  /** Waits have been counted up to this time. */
  private long settledAt;

  private double misses;
  private double cost;

  /** A block is sampled if its hash has none of these bits. */
  long mask() {
    return ~(-1L >>> shift);
  }

  /** How many blocks each sampled one stands for. */
  double weight() {
    return (double) (1L << shift);
  }

  long footprintBlocks() {
    return watched.size() * (1L << shift);
  }

  /** Since {@link #clearCounts}. */
  double misses() {
    return misses;
  }

  /** In blocks times references, from {@link #clearCounts} to the last {@link #settle}. */
  double cost() {
    return cost;
  }

  void clearCounts() {
    misses = 0;
    cost = 0;
  }

  /** Says that this many references come next, of which some will be sampled. */
  void expectSoon(int references) {
    watched.expectSoon(Math.min(references >> shift, MAX_DENSE_BLOCKS - watched.size()));
  }

  /** References a sampled block, and grants it the group's lease. */
  void access(long hash, long time, LeaseGroup group) {
    int node = watched.find(hash);
    if (node == Queues.ABSENT) {
      node = watch(hash);
      misses += weight();
    } else {
      long age = time - times[node];
      countWait(node, time);
      owners[node].waits.addReuse(age, weight());
      misses += age > leases[node] ? weight() : 0;
      watched.move(node, ALL);
    }
    group.references += weight();
    times[node] = time;
    leases[node] = (int) group.lease.forHash(hash);
    owners[node] = group;
  }

  /**
   * Keeps the sample within its bound, by halving the rate or else by forgetting the oldest block.
   *
   * @param targetBlocks 0 when it is not known
   */
  void makeRoom(long time, long targetBlocks) {
    if (watched.size() < (shift < SPARSE_SHIFT ? MAX_DENSE_BLOCKS : MAX_BLOCKS)) {
      return;
    }
    if (shift < MAX_SHIFT
        && (targetBlocks == 0 || targetBlocks >> (shift + 1) >= MIN_TARGET_BLOCKS)) {
      settle(time);
      shift++;
      for (int node = watched.oldest(ALL), next; node != Queues.ABSENT; node = next) {
        next = watched.newer(node);
        if ((watched.block(node) & mask()) != 0) {
          watched.remove(node);
        }
      }
    } else if (watched.size() >= MAX_BLOCKS) {
      int oldest = watched.oldest(ALL);
      countWait(oldest, time);
      watched.remove(oldest);
    }
  }

  /** Counts every wait that is still going on, up to this time. */
  void settle(long time) {
    for (int node = watched.oldest(ALL); node != Queues.ABSENT; node = watched.newer(node)) {
      countWait(node, time);
    }
    settledAt = time;
    while (watched.size() > 0 && time - times[watched.oldest(ALL)] > WaitHistogram.HORIZON) {
      watched.remove(watched.oldest(ALL));
    }
  }

  void save(StateWriter out, LeaseGroups groups) {
    out.writeInt(shift);
    out.writeLong(settledAt);
    out.writeDouble(misses);
    out.writeDouble(cost);
    out.writeInt(watched.size());
    long time = 0;
    for (int node = watched.oldest(ALL); node != Queues.ABSENT; node = watched.newer(node)) {
      out.writeFixedLong(watched.block(node));
      out.writeLong(times[node] - time);
      out.writeInt(leases[node]);
      out.writeInt(groups.placeOf(owners[node]));
      time = times[node];
    }
  }

  void restore(StateReader in, LeaseGroups groups) {
    shift = in.readInt();
    settledAt = in.readLong();
    misses = in.readDouble();
    cost = in.readDouble();
    long time = 0;
    int count = in.readCount();
    watched.expectSoon(count);
    for (int left = count; left > 0; left--) {
      int node = watch(in.readFixedLong());
      time += in.readLong();
      times[node] = time;
      leases[node] = in.readInt();
      owners[node] = groups.all().get(in.readInt());
    }
  }

  private int watch(long hash) {
    int node = watched.add(hash, ALL);
    if (node >= times.length) {
      watched.expect(watched.size() < MAX_DENSE_BLOCKS ? MAX_DENSE_BLOCKS : MAX_BLOCKS);
      times = Arrays.copyOf(times, watched.nodeLimit());
      leases = Arrays.copyOf(leases, times.length);
      owners = Arrays.copyOf(owners, times.length);
    }
    return node;
  }

  private void countWait(int node, long time) {
    long fromAge = Math.max(0, settledAt - times[node]);
    long toAge = time - times[node];
    owners[node] = owners[node].current();
    owners[node].waits.addWait(fromAge, toAge, weight());
    cost += weight() * (double) (Math.min(toAge, leases[node]) - Math.min(fromAge, leases[node]));
  }
}
