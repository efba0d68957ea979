package io.mrcmon.core.history;

import java.util.stream.IntStream;

/** The columns {@code [from, to)} of a timeline. */
record ColumnRange(Timeline timeline, int from, int to) {
  int size() {
    return to - from;
  }

  /** The columns whose middle lies in {@code [fromMicros, toMicros)}. */
  static ColumnRange of(Timeline timeline, long fromMicros, long toMicros) {
    int from = timeline.indexAt(fromMicros);
    return new ColumnRange(timeline, from, Math.max(from, timeline.indexAt(toMicros)));
  }

  long references() {
    return IntStream.range(from, to).mapToLong(timeline::references).sum();
  }
}
