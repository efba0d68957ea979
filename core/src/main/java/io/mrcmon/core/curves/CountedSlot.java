package io.mrcmon.core.curves;

import io.mrcmon.core.support.state.StateReader;
import io.mrcmon.core.support.state.StateWriter;
import java.util.Arrays;

/**
 * A curve's counts over a stretch of event time.
 *
 * @param sizesBytes shared with the slots before and after, while the curve keeps its sizes
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record CountedSlot(
    long fromMicros, long toMicros, double references, long[] sizesBytes, double[] misses) {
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

  /** This slot and the next as one, at the sizes of the next. */
  CountedSlot plus(CountedSlot next) {
    double[] sums = next.misses.clone();
    addTo(sums, next.sizesBytes, 1);
    return new CountedSlot(
        fromMicros, next.toMicros, references + next.references, next.sizesBytes, sums);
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
    double[] kept = Arrays.stream(misses).map(each -> steps(each) / STEPS * references).toArray();
    return new CountedSlot(fromMicros, toMicros, references, sizesBytes, kept);
  }

  /** Writes a slot that is {@link #rounded}, after the one before it. */
  void save(StateWriter out, CountedSlot before) {
    out.writeLong(fromMicros - before.toMicros);
    out.writeLong(toMicros - fromMicros);
    out.writeLong(Math.round(references));
    out.writeLongs(Arrays.equals(sizesBytes, before.sizesBytes) ? new long[0] : sizesBytes);
    long last = 0;
    for (double each : misses) {
      out.writeLong(steps(each) - last);
      last = steps(each);
    }
  }

  static CountedSlot restore(StateReader in, CountedSlot before) {
    long from = before.toMicros + in.readLong();
    long to = from + in.readLong();
    double references = (double) in.readLong();
    long[] own = in.readLongs();
    long[] sizes = own.length == 0 ? before.sizesBytes : own;
    double[] misses = new double[sizes.length];
    long steps = 0;
    for (int i = 0; i < misses.length; i++) {
      steps += in.readLong();
      misses[i] = steps / STEPS * references;
    }
    return new CountedSlot(from, to, references, sizes, misses);
  }

  private long steps(double missed) {
    return Math.round(missed / references * STEPS);
  }
}
