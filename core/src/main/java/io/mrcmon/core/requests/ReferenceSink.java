package io.mrcmon.core.requests;

import java.util.List;

/** Takes a volume's references, its discards and the ends of its epochs, in order. */
public interface ReferenceSink {
  /** Takes a run of references, which is never empty and lies within one epoch. */
  default void add(References run) {}

  default void discard(Discard discard) {}

  /** Starts the next epoch: the epoch counts of later reports begin here. */
  default void endEpoch() {}

  /** A sink that passes everything to each of these, in order. */
  static ReferenceSink of(List<? extends ReferenceSink> sinks) {
    return new ReferenceSink() {
      @Override
      public void add(References run) {
        sinks.forEach(sink -> sink.add(run));
      }

      @Override
      public void discard(Discard discard) {
        sinks.forEach(sink -> sink.discard(discard));
      }

      @Override
      public void endEpoch() {
        sinks.forEach(ReferenceSink::endEpoch);
      }
    };
  }
}
