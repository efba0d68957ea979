package io.mrcmon.core.models.minisim;

import io.mrcmon.core.sampling.Sampler;
import io.mrcmon.core.support.state.StateReader;
import io.mrcmon.core.support.state.StateWriter;
import java.util.Arrays;

/**
 * The LRU curve in a single pass: a histogram of the stack distances of sampled blocks (SHARDS).
 * Each reference counts for the inverse of the rate at its time, so the rate can fall as the
 * footprint grows.
 */
final class SampledStack {
  /** With fewer sampled blocks than this, {@link #correct} would add more noise than it removes. */
  private static final int MIN_BLOCKS_TO_CORRECT = 64;

  private final LruStack stack = new LruStack();
  private final DistanceBuckets buckets;
  private final Sampler sampler;
  private long threshold;

  /** How many blocks each sampled one stands for. */
  private double scale;

  /** Estimated references, by bucket and then by group; it grows to the farthest bucket seen. */
  private double[] counts = new double[0];

  private double[] totalsAtEpochStart = new double[0];

  SampledStack(DistanceBuckets buckets, Sampler sampler, long threshold) {
    this.buckets = buckets;
    this.sampler = sampler;
    this.threshold = threshold;
    scale = 1 / Sampler.rate(threshold);
  }

  /** Counts the references under this threshold, and notes each one's bucket in the sample. */
  void add(SampledReferences sample) {

    stack.prefetch(
        (int) (sample.size() * Math.min(threshold, sample.threshold()) / sample.threshold()));
    long groupScale = SampledReferences.groupScale(threshold);
    for (int i = 0; i < sample.size(); i++) {
      int depth = sample.rank(i) < threshold ? stack.access(sample.block(i)) : LruStack.COLD;
      if (depth != LruStack.COLD) {
        int bucket = buckets.of((long) ((depth - 1) * scale) + 1);
        int cell = bucket * SampledReferences.GROUPS + sample.group(i, groupScale);
        if (cell >= counts.length) {
          counts = Arrays.copyOf(counts, (bucket + 1) * SampledReferences.GROUPS);
        }
        counts[cell] += scale;
        sample.setBucket(i, bucket);
      }
    }
  }

  long threshold() {
    return threshold;
  }

  int size() {
    return stack.size();
  }

  long[] blocks() {
    return stack.blocks();
  }

  void lowerTo(long lower) {
    threshold = lower;
    scale = 1 / Sampler.rate(threshold);
    stack.keepBelow(lower, sampler);
  }

  /** Replaces the nominal rate with the realised one: sampled blocks over the footprint. */
  void correct(double footprintBlocks) {
    if (threshold < Sampler.RANKS && stack.size() >= MIN_BLOCKS_TO_CORRECT) {
      scale = footprintBlocks / stack.size();
    }
  }

  /** Estimated re-references by bucket. */
  double[] totals() {
    double[] totals = new double[counts.length / SampledReferences.GROUPS];
    for (int cell = 0; cell < counts.length; cell++) {
      totals[cell / SampledReferences.GROUPS] += counts[cell];
    }
    return totals;
  }

  double[] totalsAtEpochStart() {
    return totalsAtEpochStart;
  }

  /** The re-references that an LRU cache of this size misses, among these totals. */
  double missesIn(double[] totals, long sizeBlocks) {
    double misses = 0;
    for (int bucket = buckets.of(sizeBlocks) + 1; bucket < totals.length; bucket++) {
      misses += totals[bucket];
    }
    return misses;
  }

  /** The sampling variance of {@link #missesIn} over the whole life. */
  double variance(long sizeBlocks) {
    double[] byGroup = new double[SampledReferences.GROUPS];
    for (int cell = (buckets.of(sizeBlocks) + 1) * SampledReferences.GROUPS;
        cell < counts.length;
        cell++) {
      byGroup[cell % SampledReferences.GROUPS] += counts[cell];
    }
    return SampledReferences.varianceOfSum(byGroup) * (1 - Sampler.rate(threshold));
  }

  void endEpoch() {
    totalsAtEpochStart = totals();
  }

  void save(StateWriter out) {
    out.writeLong(threshold);
    out.writeDouble(scale);
    out.writeDoubles(counts);
    out.writeDoubles(totalsAtEpochStart);
    stack.save(out);
  }

  void restore(StateReader in) {
    threshold = in.readLong();
    scale = in.readDouble();
    counts = in.readDoubles();
    totalsAtEpochStart = in.readDoubles();
    stack.restore(in);
  }
}
