package io.mrcmon.core.curves;

import io.mrcmon.core.support.state.StateReader;
import io.mrcmon.core.support.state.StateWriter;
import java.util.Arrays;

/**
 * A curve's counts over a stretch of event time.
 *
 * @param sizesBytes shared with the slots before and after, while the curve keeps its sizes
 * @param doubts for each size, the half-widths of its epochs' misses, added up
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record CountedSlot(
    long fromMicros,
    long toMicros,
    double references,
    long[] sizesBytes,
    double[] misses,
    double[] doubts) {
  /**
   * Miss ratios are kept in steps of one in this many, which take a byte or two each when saved.
   */
  private static final double STEPS = 1 << 14;

  /** Adds a share of these misses to a sum at other sizes. */
  void addTo(double[] sums, long[] atSizes, double share) {
    boolean same = Arrays.equals(sizesBytes, atSizes);
    for (int i = 0; i < sums.length; i++) {
      sums[i] +=
          share * (same ? misses[i] : Polyline.at(sizesBytes, misses, references, atSizes[i]));
    }
  }

  /** Adds a share of these doubts to a sum at other sizes. */
  void addDoubtsTo(double[] sums, long[] atSizes, double share) {
    boolean same = Arrays.equals(sizesBytes, atSizes);
    for (int i = 0; i < sums.length; i++) {
      sums[i] += share * (same ? doubts[i] : Polyline.at(sizesBytes, doubts, 0, atSizes[i]));
    }
  }

  /** How far off the misses are at a size that this slot lacks, and reads between its own. */
  double interpolationDoubt(long sizeBytes) {
    return Polyline.doubtAt(sizesBytes, misses, references, sizeBytes);
  }

  /** This slot and the next as one, at the sizes of the next. */
  CountedSlot plus(CountedSlot next) {
    double[] sums = next.misses.clone();
    addTo(sums, next.sizesBytes, 1);
    double[] doubtSums = next.doubts.clone();
    addDoubtsTo(doubtSums, next.sizesBytes, 1);
    return new CountedSlot(
        fromMicros, next.toMicros, references + next.references, next.sizesBytes, sums, doubtSums);
  }

  /** The share of the slot that lies within a period, if its references are evenly spread. */
  double shareWithin(long from, long to) {
    if (fromMicros == toMicros) {
      return toMicros >= from && toMicros <= to ? 1 : 0;
    }
    return (double) Math.max(0, Math.min(to, toMicros) - Math.max(from, fromMicros))
        / (double) (toMicros - fromMicros);
  }

  /** The slot as it is after {@link #save} and {@link #restore}, so that those change nothing. */
  CountedSlot rounded() {
    return new CountedSlot(
        fromMicros,
        toMicros,
        references,
        sizesBytes,
        missesOf(steps(), references),
        DoubtGrades.of(doubts, references).doubts(references));
  }

  /** Writes a slot that is {@link #rounded}, after the one before it. */
  void save(StateWriter out, CountedSlot before) {
    out.writeLong(fromMicros - before.toMicros);
    out.writeLong(toMicros - fromMicros);
    out.writeLong(Math.round(references));
    out.writeLongs(Arrays.equals(sizesBytes, before.sizesBytes) ? new long[0] : sizesBytes);
    Differences.write(out, steps());
    DoubtGrades.of(doubts, references).save(out);
  }

  static CountedSlot restore(StateReader in, CountedSlot before) {
    long from = before.toMicros + in.readLong();
    long to = from + in.readLong();
    double references = (double) in.readLong();
    long[] own = in.readLongs();
    long[] sizes = own.length == 0 ? before.sizesBytes : own;
    double[] misses = missesOf(Differences.read(in, sizes.length), references);
    double[] doubts = DoubtGrades.restore(in, sizes.length).doubts(references);
    return new CountedSlot(from, to, references, sizes, misses, doubts);
  }

  private long[] steps() {
    long[] steps = new long[misses.length];
    for (int i = 0; i < steps.length; i++) {
      steps[i] = Math.round(misses[i] / references * STEPS);
    }
    return steps;
  }

  private static double[] missesOf(long[] steps, double references) {
    double[] misses = new double[steps.length];
    for (int i = 0; i < misses.length; i++) {
      misses[i] = steps[i] / STEPS * references;
    }
    return misses;
  }
}
