package io.mrcmon.core.models.minisim;

import io.mrcmon.core.requests.References;
import io.mrcmon.core.sampling.Sampling;
import io.mrcmon.core.sampling.SmallestHashes;
import io.mrcmon.core.support.state.StateReader;
import io.mrcmon.core.support.state.StateWriter;

/**
 * Decides which sizes of the grid are worth simulating. The footprint alone misleads once a backup
 * has read the whole disk. So this also keeps the sizes that the volume would have if its footprint
 * were the blocks that it keeps reusing, and those around its real cache.
 *
 * <p>A stretch of references is <i>settled</i> if it uses each of its blocks twice on average. A
 * scan never is, so it leaves the range as it was.
 */
final class WorkingRange {
  /** The references of the shortest stretch that is judged. */
  static final long PERIOD = 1 << 19;

  /** The footprint's own grid serves a working set that is at least one part in this many of it. */
  private static final int NEAR_FOOTPRINT = 8;

  /**
   * The range stays a little under the count of blocks, which is rough, so that it loses no small
   * size.
   */
  private static final double SHARE_OF_COUNT = 0.8;

  /**
   * The range's sizes reach this many times its blocks, since a stretch sees only part of a working
   * set.
   */
  private static final int REACH = 4;

  /**
   * The sizes within this factor of the real cache's are kept, once the footprint leaves only
   * powers of two there.
   */
  private static final double AROUND_CACHE = 1.5;

  private final SimulationPlan plan;
  private final SmallestHashes period = new SmallestHashes();

  /**
   * The periods since {@link #stretchStart}, for a working set that is too large to settle in one.
   */
  private final SmallestHashes stretch = new SmallestHashes();

  private long stretchStart;
  private long settledAt;

  /** What stands in for the footprint; 0 if nothing does. */
  private double blocks;

  /** What the last stretch would make of {@link #blocks}; 0 if it did not settle. */
  private double proposed;

  private long cacheBlocks;

  WorkingRange(SimulationPlan plan) {
    this.plan = plan;
  }

  double blocks() {
    return blocks;
  }

  /** The size of the volume's cache; 0 if it is not known. It is not saved. */
  void setCacheBlocks(long sizeBlocks) {
    cacheBlocks = sizeBlocks;
  }

  /**
   * A given size is always kept. Exact curves follow the footprint alone, since a size that
   * returned would not be exact.
   */
  boolean keeps(long sizeBlocks, double footprintBlocks) {
    if (!plan.followsFootprint() || SizeGrid.keeps(sizeBlocks, footprintBlocks)) {
      return true;
    }
    double size = (double) sizeBlocks;
    boolean inRange =
        blocks > 0
            && SizeGrid.keeps(sizeBlocks, blocks)
            && (size <= REACH * blocks || SizeGrid.isOctave(sizeBlocks));
    boolean nearCache =
        footprintBlocks > (double) SizeGrid.HALF_OCTAVE_REACH * (double) cacheBlocks
            && size <= AROUND_CACHE * (double) cacheBlocks
            && size * AROUND_CACHE >= (double) cacheBlocks;
    return !plan.sampling().isExact() && (inRange || nearCache);
  }

  long smallestKept(double footprintBlocks) {
    int index = 0;
    while (!keeps(plan.sizes[index], footprintBlocks)) {
      index++;
    }
    return plan.sizes[index];
  }

  void add(References run, int from, int to) {
    // Without the grid, the range only sets the near stacks' rate, and only if the user has not.
    Sampling sampling = plan.sampling();
    if (!sampling.isExact() && (plan.followsFootprint() || sampling.rate() == Sampling.BY_SIZE)) {
      period.add(run, from, to);
    }
  }

  void endPeriod(long references, double footprintBlocks) {
    if (references - stretchStart < PERIOD) {
      return;
    }
    stretch.addAll(period);
    boolean settledAlone = 2 * period.blocks() <= PERIOD;
    double used = settledAlone ? period.blocks() : stretch.blocks();
    period.clear();
    if (settledAlone || 2 * used <= (double) (references - stretchStart)) {
      settle(used, footprintBlocks);
      settledAt = references;
    } else if (NEAR_FOOTPRINT * used > footprintBlocks) {
      proposed = 0;
      // No backup lasts for longer than the footprint, so by now the volume's habits have changed.
      blocks = (double) (references - settledAt) > 2 * footprintBlocks ? 0 : blocks;
    } else {
      return;
    }
    stretch.clear();
    stretchStart = references;
  }

  /**
   * The range falls at once. It rises only if two stretches in a row agree, since one may hold the
   * edge of a scan.
   */
  private void settle(double used, double footprintBlocks) {
    double next = SHARE_OF_COUNT * used;
    if (NEAR_FOOTPRINT * used >= footprintBlocks) {
      next = footprintBlocks;
    } else if (blocks >= used / 2 && blocks <= 2 * used) {
      next = blocks;
    }
    blocks = blocks == 0 || next < blocks ? next : Math.max(blocks, Math.min(proposed, next));
    proposed = next;
  }

  void save(StateWriter out) {
    period.save(out);
    stretch.save(out);
    out.writeLongs(new long[] {stretchStart, settledAt});
    out.writeDoubles(new double[] {blocks, proposed});
  }

  void restore(StateReader in) {
    period.restore(in);
    stretch.restore(in);
    long[] moments = in.readLongs();
    stretchStart = moments[0];
    settledAt = moments[1];
    double[] counts = in.readDoubles();
    blocks = counts[0];
    proposed = counts[1];
  }

  /**
   * Starts on a volume that is already this old. Its first period is longer, so as to end with the
   * others.
   */
  void startAt(long references) {
    stretchStart = references;
    settledAt = references;
  }
}
