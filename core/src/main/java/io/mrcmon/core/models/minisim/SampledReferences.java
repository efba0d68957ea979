package io.mrcmon.core.models.minisim;

import io.mrcmon.core.curves.MissError;
import io.mrcmon.core.models.policy.Cache;
import io.mrcmon.core.requests.References;
import io.mrcmon.core.sampling.Sampler;
import java.util.Arrays;

/**
 * The references of a run that were sampled, as columns. Samples at lower rates are subsets of
 * those at higher ones, so one instance is narrowed in place for each mini-cache in turn.
 */
public final class SampledReferences {
  /** A sample is split by rank into this many equal groups. Their disagreement gives the margin. */
  public static final int GROUPS = MissError.GROUPS;

  /** The 97.5th percentile of Student's t with the groups' seven degrees of freedom. */
  public static final double T_95 = MissError.T_95;

  private static final int SCALE_BITS = 59;

  /** Few enough references that their ranks stay in the first-level cache between passes. */
  private static final int STRIDE = 1024;

  /** Below this, a sampled reference is rare enough for a branch to be the quicker. */
  private static final long RARE = Sampler.RANKS / 64;

  private static final long WRITE_BIT = 1L << 15;
  private static final ThreadLocal<SampledReferences> SELECTION =
      ThreadLocal.withInitial(SampledReferences::new);
  private static final ThreadLocal<SampledReferences> COPY =
      ThreadLocal.withInitial(SampledReferences::new);
  private static final ThreadLocal<byte[]> CELLS =
      ThreadLocal.withInitial(() -> new byte[References.CAPACITY]);

  /**
   * Each reference's rank, its distance bucket, whether it is a write, and its index in the run.
   */
  private long[] entries = new long[0];

  long[] blocks = entries;
  boolean[] mayRepeat = new boolean[0];

  /** Filled only while {@link #tagged}. */
  private long[] patternTags = entries;

  private boolean tagged;
  private long threshold;

  private long groupScale;

  private int size;

  SampledReferences() {}

  /**
   * Selects from references {@code [from, to)}. The result is this thread's scratch space: it is
   * valid until the next call.
   *
   * @param previousBlock that of the reference before {@code from}
   */
  public static SampledReferences of(
      References run, int from, int to, Sampler sampler, long threshold, long previousBlock) {
    SampledReferences sample = SELECTION.get();
    sample.reset(threshold, References.CAPACITY, false);
    for (int start = from; start < to; start += STRIDE) {
      int end = Math.min(to, start + STRIDE);
      sampler.rank(run.blocks, start, end, sample.entries);
      sample.select(start, end);
    }
    sample.gather(run, from, previousBlock);
    return sample;
  }

  /** Gives each sampled reference its pattern tag, from a column with one for each of the run's. */
  void attachTags(long[] tagsOfRun) {
    int count = size;
    reset(threshold, count, true);
    size = count;
    for (int i = 0; i < size; i++) {
      patternTags[i] = tagsOfRun[index(i)];
    }
  }

  /** The variance of a sum over the groups, from the spread of its parts. */
  public static double varianceOfSum(double[] parts) {
    double mean = 0;
    for (double part : parts) {
      mean += part / parts.length;
    }
    double squares = 0;
    for (double part : parts) {
      squares += (part - mean) * (part - mean);
    }
    return squares * parts.length / (parts.length - 1);
  }

  /** Keeps the references ranked under a lower threshold. */
  public void narrow(long lower) {
    if (lower < threshold) {
      copyBelow(lower, 0, size, this);
    }
  }

  /** What {@link #narrow} would leave, in this thread's scratch space if that is any less. */
  SampledReferences below(long lower) {
    return lower < threshold ? partBelow(lower, 0, size) : this;
  }

  /** The same for references {@code [from, to)}, always in that scratch space. */
  SampledReferences partBelow(long lower, int from, int to) {
    return copyBelow(lower, from, to, COPY.get());
  }

  /** Adds a sample. The threshold is then the higher of the two. */
  void append(SampledReferences more) {
    int had = size;
    reset(
        had == 0 ? more.threshold : Math.max(threshold, more.threshold),
        had + more.size,
        more.tagged);
    System.arraycopy(more.entries, 0, entries, had, more.size);
    System.arraycopy(more.blocks, 0, blocks, had, more.size);
    System.arraycopy(more.mayRepeat, 0, mayRepeat, had, more.size);
    if (tagged) {
      System.arraycopy(more.patternTags, 0, patternTags, had, more.size);
    }
    size = had + more.size;
  }

  /** Drops the references from index {@code end} of the run on. */
  void truncate(int end) {
    while (size > 0 && index(size - 1) >= end) {
      size--;
    }
  }

  int capacity() {
    return entries.length;
  }

  void clear() {
    size = 0;
  }

  public int size() {
    return size;
  }

  public long block(int i) {
    return blocks[i];
  }

  /** Gives reference {@code i} to a cache, and returns whether it missed. */
  public boolean misses(int i, Cache cache, WritePolicy writes) {
    long tag = tagged ? patternTags[i] : Cache.NO_TAG;
    return writes.misses(cache, blocks[i], mayRepeat[i], tag, (entries[i] & WRITE_BIT) != 0);
  }

  /**
   * For each reference, the counter of {@link MissCounts} that it belongs to: its group, within the
   * stratum of its distance bucket. The result is this thread's scratch space.
   */
  public byte[] cells(byte[] strata) {
    byte[] cells = CELLS.get();
    for (int i = 0; i < size; i++) {
      cells[i] = (byte) (strata[bucket(i)] * GROUPS + group(i, groupScale));
    }
    return cells;
  }

  /** The group among the ranks under the threshold that {@code scale} was made for. */
  int group(int i, long scale) {
    return (int) ((rank(i) * scale) >>> SCALE_BITS);
  }

  /** The factor that turns a rank into its group, in fixed point. */
  static long groupScale(long threshold) {
    return ((long) GROUPS << SCALE_BITS) / threshold;
  }

  long threshold() {
    return threshold;
  }

  int rank(int i) {
    return (int) (entries[i] >>> 32);
  }

  /** The reference's index in its run. */
  int index(int i) {
    return (int) (entries[i] & (WRITE_BIT - 1));
  }

  int bucket(int i) {
    return (int) entries[i] >>> 16;
  }

  void setBucket(int i, int bucket) {
    entries[i] |= (long) bucket << 16;
  }

  private void reset(long nextThreshold, int room, boolean withTags) {
    if (room > entries.length) {
      int capacity = Math.max(room, Math.min(2 * room, References.CAPACITY));
      entries = Arrays.copyOf(entries, capacity);
      blocks = Arrays.copyOf(blocks, capacity);
      mayRepeat = Arrays.copyOf(mayRepeat, capacity);
    }
    if (withTags && patternTags.length < entries.length) {
      patternTags = Arrays.copyOf(patternTags, entries.length);
    }
    tagged = withTags;
    threshold = nextThreshold;
    groupScale = groupScale(nextThreshold);
    size = 0;
  }

  /** Writes every entry and advances only past the kept, since a branch would be a coin toss. */
  private SampledReferences copyBelow(long lower, int from, int to, SampledReferences target) {
    target.reset(lower, to - from, tagged);
    if (tagged) {
      copyTagsBelow(lower, from, to, target);
    }
    int kept = 0;
    for (int i = from; i < to; i++) {
      long entry = entries[i];
      target.entries[kept] = entry;
      target.blocks[kept] = blocks[i];
      target.mayRepeat[kept] = mayRepeat[i];
      kept += isBelow(entry >>> 32, lower);
    }
    target.size = kept;
    return target;
  }

  private void copyTagsBelow(long lower, int from, int to, SampledReferences target) {
    for (int i = from, kept = 0; i < to; i++) {
      target.patternTags[kept] = patternTags[i];
      kept += isBelow(rank(i), lower);
    }
  }

  /** Turns the ranks at the run's indexes into the entries of those sampled. */
  private void select(int from, int to) {
    long[] ranks = entries;
    long limit = threshold;
    int kept = size;
    if (limit < RARE) {
      for (int i = from; i < to; i++) {
        if (ranks[i] < limit) {
          ranks[kept++] = (ranks[i] << 32) | i;
        }
      }
    } else {
      for (int i = from; i < to; i++) {
        long rank = ranks[i];
        ranks[kept] = (rank << 32) | i;
        kept += isBelow(rank, limit);
      }
    }
    size = kept;
  }

  private void gather(References run, int from, long previousBlock) {
    for (int i = 0; i < size; i++) {
      int index = (int) entries[i];
      long block = run.blocks[index];
      blocks[i] = block;
      mayRepeat[i] = block == (index == from ? previousBlock : run.blocks[index - 1]);
      // A write's code is 1 and a read's 0.
      entries[i] |= run.ops[index] * WRITE_BIT;
    }
  }

  private static int isBelow(long rank, long threshold) {
    return (int) ((rank - threshold) >>> 63);
  }
}
