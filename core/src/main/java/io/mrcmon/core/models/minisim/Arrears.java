package io.mrcmon.core.models.minisim;

import org.jspecify.annotations.Nullable;

/** What the mini-caches of one size have still to be given of a {@link DeferredFeed}'s sample. */
final class Arrears {
  private static final int NO_EPOCH_END = -1;

  final MiniCachesOfSize ofSize;
  private @Nullable EarlierAccesses start;

  // Places in the sample.
  private int next;
  private int epochEnd = NO_EPOCH_END;

  Arrears(MiniCachesOfSize ofSize, @Nullable EarlierAccesses start, int next) {
    this.ofSize = ofSize;
    this.start = start;
    this.next = next;
  }

  /** Whether the whole sample is owed, and nothing else. */
  boolean isWholeSample() {
    return next == 0 && start == null && epochEnd == NO_EPOCH_END;
  }

  boolean isPaid(SampledReferences sample) {
    return next == sample.size() && start == null && epochEnd == NO_EPOCH_END;
  }

  /** An earlier end that is still owed no longer matters, since no one asked for its counts. */
  void endEpoch(SampledReferences sample) {
    if (isPaid(sample)) {
      ofSize.endEpoch();
    } else {
      epochEnd = sample.size();
    }
  }

  void pay(SampledReferences sample) {
    int sampled =
        (int) ((sample.size() - next) * ofSize.threshold / Math.max(1, sample.threshold()));
    if (start != null) {
      ofSize.fill(start, sampled);
      start = null;
    }
    if (epochEnd != NO_EPOCH_END) {
      ofSize.expectSoon(sampled);
      feedUpTo(epochEnd, sample);
      ofSize.endEpoch();
      epochEnd = NO_EPOCH_END;
    }
    feedUpTo(sample.size(), sample);
  }

  /** Says that the sample was paid for and emptied. */
  void restart() {
    next = 0;
  }

  private void feedUpTo(int end, SampledReferences sample) {
    if (next < end) {
      ofSize.add(sample.partBelow(ofSize.threshold, next, end));
      next = end;
    }
  }
}
