package io.mrcmon.core.models.pattern;

import io.mrcmon.core.requests.Labels;
import io.mrcmon.core.support.state.StateReader;
import io.mrcmon.core.support.state.StateWriter;

/** A range of addresses that a run has covered. Positions are in strides. */
final class Extent extends Context {
  /**
   * A run that starts at most this many strides ahead of the last position continues the same pass.
   */
  private static final int GAP = 8;

  private long first;
  private long last;

  /** The last stride that an earlier pass covered; below {@link #first} during the first pass. */
  private long lastRepeated;

  private long passStart;
  private long passStartTime;
  private long position;
  private long positionTime;

  void open(long firstStride, long stride, long time) {
    first = firstStride;
    last = stride;
    lastRepeated = firstStride - 1;
    startPass(stride, time);
  }

  long lastVisit() {
    return positionTime;
  }

  /** Whether a run at this stride belongs here. */
  boolean takes(long stride) {
    return (stride >= first && stride <= last) || resumes(stride);
  }

  /** Attaches a run that has just been recognised. */
  void join(long stride, long time) {
    if (resumes(stride)) {
      return;
    }
    double along = (double) (stride - passStart) / (double) Math.max(1, position - passStart);
    double sincePassStart =
        Math.max(0, Math.min(1, along)) * (double) (positionTime - passStartTime);
    measurePeriod((double) (time - passStartTime) - sincePassStart);
    lastRepeated = last;
    startPass(stride, time);
  }

  void advance(long stride, long time) {
    position = stride;
    positionTime = time;
    last = Math.max(last, stride);
    pattern = stride <= lastRepeated ? AccessPattern.LOOPING : AccessPattern.SEQUENTIAL;
  }

  @Override
  String name(int blockSize) {
    int stride = RunClassifier.STRIDE;
    return Labels.ofRange(first * stride, (last - first + 1) * stride, blockSize);
  }

  /** {@link #open} sets every field. */
  @Override
  void clear() {}

  @Override
  void save(StateWriter out) {
    out.writeLongs(
        new long[] {first, last, lastRepeated, passStart, passStartTime, position, positionTime});
  }

  @Override
  void restore(StateReader in) {
    long[] values = in.readLongs();
    first = values[0];
    last = values[1];
    lastRepeated = values[2];
    passStart = values[3];
    passStartTime = values[4];
    position = values[5];
    positionTime = values[6];
  }

  private boolean resumes(long stride) {
    return stride > position && stride <= position + GAP;
  }

  private void startPass(long stride, long time) {
    passStart = stride;
    passStartTime = time;
    position = stride;
    positionTime = time;
  }
}
