package io.mrcmon.core.models.real.dmcache;

import io.mrcmon.core.support.state.StateReader;
import io.mrcmon.core.support.state.StateWriter;
import io.mrcmon.core.support.table.BlockTable;
import io.mrcmon.core.support.table.SlotIndex;

/**
 * Ranks regions of the slow device by their misses, and decides which misses may enter the cache.
 */
final class Hotspots {
  private static final int MIN_REGIONS = 1024;
  private static final int TOP_LEVELS = 8;
  private static final int HOT_LEVEL = 48;

  /**
   * How well the ranking foresees misses, by the share of them that fall in hot regions. The worse
   * it does, the faster regions rise, and the higher they must be to count.
   */
  private enum Foresight {
    POOR(4, HOT_LEVEL),
    FAIR(2, 32),
    GOOD(1, 0);

    final int jump;
    final int admissionLevel;

    Foresight(int jump, int admissionLevel) {
      this.jump = jump;
      this.admissionLevel = admissionLevel;
    }
  }

  private final int regionShift;
  private final int capacity;
  private final int inTopLevels;

  /** A miniature sees one of this many misses in a region, so each raises it that much further. */
  private final int stride;

  /** A miniature needs this many seconds to see as many regions as the real cache sees in one. */
  private final long secondsPerJudgement;

  private final SlotIndex regions;
  private final LevelQueue queue;
  private long misses;
  private long hotMisses;
  private long judgedInSecond;
  private int jump = 1;
  private int admissionLevel = LevelQueue.LEVELS;

  /**
   * @param originChunks the slow device's size; 0 for one that is over four times the cache
   */
  Hotspots(long cacheChunks, long originChunks, double rate) {
    long realRegions = Math.max(cacheChunks / 4, MIN_REGIONS);
    int regionChunks = DmCacheFront.REGION_CHUNKS;
    while (regionChunks > 1 && originChunks > 0 && regionChunks * realRegions > originChunks) {
      regionChunks /= 2;
    }
    regionShift = Integer.numberOfTrailingZeros(regionChunks);
    stride = rate == 1 ? 1 : Math.min(DmCacheFront.CHUNK_STRIDE, regionChunks);
    double regionRate = stride * rate;
    capacity = (int) Math.min(BlockTable.MAX_ENTRIES, Math.round(realRegions * regionRate));
    inTopLevels =
        (int)
            Math.round(
                regionRate * Math.min(realRegions / LevelQueue.LEVELS, cacheChunks / regionChunks));
    secondsPerJudgement = Math.round(1 / regionRate);
    regions = new SlotIndex(capacity);
    queue = new LevelQueue(capacity, rate < 1);
  }

  /** Counts a miss, and returns whether its chunk qualifies for the cache. */
  boolean miss(long chunk) {
    misses++;
    int region = regions.find(chunk >>> regionShift);
    if (region == SlotIndex.NONE) {
      region = queue.size() < capacity ? queue.size() : queue.oldestOf(queue.occupiedFrom(0));
      if (regions.has(region)) {
        regions.remove(region);
      }
      regions.put(region, chunk >>> regionShift);
      queue.put(region, 0);
    } else {
      hotMisses += queue.levelOf(region) >= HOT_LEVEL ? 1 : 0;
      queue.raise(region, jump * stride);
    }
    return queue.levelOf(region) >= admissionLevel;
  }

  void tick() {
    admissionLevel = foresight().admissionLevel;
  }

  /** Ends the hotspot periods up to this one. */
  void endSeconds(long second) {
    // A second judgement is of a period without misses, and any further one would change nothing.
    long due = Math.min(2, (second - judgedInSecond) / secondsPerJudgement);
    for (int judgement = 0; judgement < due; judgement++) {
      tick();
      jump = foresight().jump;
      misses = 0;
      hotMisses = 0;
      judgedInSecond = second;
    }
    queue.redistribute(TOP_LEVELS, inTopLevels);
  }

  void save(StateWriter out) {
    regions.save(out);
    queue.save(out);
    out.writeLongs(new long[] {misses, hotMisses, judgedInSecond, jump, admissionLevel});
  }

  void restore(StateReader in) {
    regions.restore(in);
    queue.restore(in);
    long[] saved = in.readLongs();
    misses = saved[0];
    hotMisses = saved[1];
    judgedInSecond = saved[2];
    jump = (int) saved[3];
    admissionLevel = (int) saved[4];
  }

  private Foresight foresight() {
    if (misses == 0 || 16 * hotMisses < misses) {
      return Foresight.POOR;
    }
    return 8 * hotMisses < misses ? Foresight.FAIR : Foresight.GOOD;
  }
}
