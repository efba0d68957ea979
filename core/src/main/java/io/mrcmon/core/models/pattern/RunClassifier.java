package io.mrcmon.core.models.pattern;

import io.mrcmon.core.support.state.StateReader;
import io.mrcmon.core.support.state.StateWriter;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Finds runs of rising addresses where references have no program counter and no file. It follows
 * UBM, but in strides of 32 blocks, so that most references cost it one comparison.
 *
 * <p>A stride is crossed when its last two blocks are referenced close together. Three crossed in a
 * row make a run. It is looping over addresses that an earlier run covered, and sequential
 * elsewhere.
 */
final class RunClassifier {
  static final int STRIDE = 32;

  private static final int STRIDE_BITS = 5;
  private static final int LAST_TWO = STRIDE - 2;
  private static final int THRESHOLD = 3;

  /**
   * How many runs are followed at once. With that many interleaved, a stride's last two blocks may
   * be this many references apart.
   */
  private static final int RUNS = 16;

  /** A run ends when its next stride takes more references than this. */
  private static final int PATIENCE = 8192;

  private static final int MARK_BITS = 5;
  private static final int MAX_EXTENTS = 64;
  private static final long NONE = -1;

  final ContextTable<Extent> extents = new ContextTable<>(MAX_EXTENTS, Extent::new);
  private final PatternCounts counts;

  /** Strides whose last block but one was referenced lately, by hash. */
  private long[] markStrides = none(1 << MARK_BITS);

  private long[] markTimes = new long[1 << MARK_BITS];

  /** For each run: the stride that it will cross next, when it crossed the last, and how many. */
  private long[] nextStrides = none(RUNS);

  private long[] crossingTimes = none(RUNS);
  private long[] crossings = new long[RUNS];
  private long[] extentIds = new long[RUNS];

  RunClassifier(PatternCounts counts) {
    this.counts = counts;
  }

  /** Takes blocks {@code [from, to)}; the time of block i is {@code origin + i}. */
  void add(long[] blocks, int from, int to, long origin) {
    for (int i = from; i < to; i++) {
      if ((blocks[i] & LAST_TWO) == LAST_TWO) {
        atStrideEnd(blocks[i], origin + i);
      }
    }
  }

  /** The extent of the run that a block just added lies in; null if it is in none. */
  @Nullable Extent extentOf(long block, long time) {
    int run = runBefore((block + 1) >>> STRIDE_BITS, time);
    return run < 0 || crossings[run] < THRESHOLD ? null : extents.find(extentIds[run]);
  }

  void save(StateWriter out) {
    List.of(markStrides, markTimes, nextStrides, crossingTimes, crossings, extentIds)
        .forEach(out::writeLongs);
    extents.save(out);
  }

  void restore(StateReader in) {
    markStrides = in.readLongs();
    markTimes = in.readLongs();
    nextStrides = in.readLongs();
    crossingTimes = in.readLongs();
    crossings = in.readLongs();
    extentIds = in.readLongs();
    extents.restore(in);
  }

  private void atStrideEnd(long block, long time) {
    long stride = block >>> STRIDE_BITS;
    int mark = (int) ((stride * 0x9E37_79B9_7F4A_7C15L) >>> (Long.SIZE - MARK_BITS));
    if ((block & 1) == 0) {
      markStrides[mark] = stride;
      markTimes[mark] = time;
    } else if (markStrides[mark] == stride) {
      if (time - markTimes[mark] <= RUNS) {
        markTimes[mark] = time;
        cross(stride, time);
      } else {
        // Out of order: random references to a few blocks must not add up to a run.
        markStrides[mark] = NONE;
        int run = runBefore(stride, time);
        if (run >= 0) {
          nextStrides[run] = NONE;
        }
      }
    }
  }

  private void cross(long stride, long time) {
    int run = runBefore(stride, time);
    if (run < 0) {
      run = runBefore(stride + 1, time);
      if (run >= 0) {
        countRepeat(run);
        return;
      }
      run = stalestRun();
      crossings[run] = 0;
      extentIds[run] = NONE;
    }
    nextStrides[run] = stride + 1;
    crossingTimes[run] = time;
    if (++crossings[run] >= THRESHOLD) {
      Extent extent = extents.touch(extentIds[run]);
      if (extent == null) {
        extent = extentAt(stride, time);
        extentIds[run] = extent.id;
      }
      extent.advance(stride, time);
      count(extent, crossings[run] == THRESHOLD ? THRESHOLD * STRIDE : STRIDE);
    }
  }

  /**
   * Counts a stride that is crossed again. Small reads reference each block several times, so a
   * repeat of the stride's last block stands for a repeat of all its blocks.
   */
  private void countRepeat(int run) {
    Extent extent = extents.find(extentIds[run]);
    if (extent != null) {
      count(extent, STRIDE);
    }
  }

  private void count(Extent extent, int references) {
    extent.references += references;
    counts.add(extent.pattern, references);
  }

  private int runBefore(long stride, long time) {
    for (int run = 0; run < RUNS; run++) {
      if (nextStrides[run] == stride && time - crossingTimes[run] <= PATIENCE) {
        return run;
      }
    }
    return -1;
  }

  private int stalestRun() {
    int stalest = 0;
    for (int run = 1; run < RUNS; run++) {
      stalest = crossingTimes[run] < crossingTimes[stalest] ? run : stalest;
    }
    return stalest;
  }

  /** The most recently visited extent that takes a run at this stride, or else a new one. */
  private Extent extentAt(long stride, long time) {
    Extent found = null;
    List<Extent> all = extents.unordered();
    for (int i = 0; i < all.size(); i++) {
      Extent extent = all.get(i);
      if (extent.takes(stride) && (found == null || extent.lastVisit() > found.lastVisit())) {
        found = extent;
      }
    }
    if (found == null) {
      found = extents.add(time);
      found.open(stride - THRESHOLD + 1, stride, time);
    } else {
      extents.touch(found.id);
      found.join(stride, time);
    }
    return found;
  }

  private static long[] none(int length) {
    long[] values = new long[length];
    Arrays.fill(values, NONE);
    return values;
  }
}
