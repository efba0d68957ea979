package io.mrcmon.core.models.minisim;

import io.mrcmon.core.sampling.Sampler;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a new volume's first sampled references, and gives them to a size's mini-caches only when
 * their counts are needed. Many sizes never are: the footprint outgrows the smallest within a few
 * thousand references, and the largest still hold all of it.
 */
final class DeferredFeed {
  private static final int NO_EPOCH_END = -1;

  private final SampledReferences kept = new SampledReferences();
  private final Map<MiniCachesOfSize, Arrears> arrears = new HashMap<>();

  /** What one size has still to be given. The numbers are places in {@link #kept}. */
  private static final class Arrears {
    @Nullable EarlierAccesses start;
    int next;
    int epochEnd = NO_EPOCH_END;
  }

  /** Takes a sample whose distance buckets are known. */
  void add(SampledReferences sample) {
    kept.append(sample);
  }

  /** Adds a size, which is owed the references from here on, after any from before its start. */
  void insert(MiniCachesOfSize ofSize, @Nullable EarlierAccesses start) {
    Arrears owed = new Arrears();
    owed.start = start;
    owed.next = kept.size();
    arrears.put(ofSize, owed);
  }

  /** Only the last end matters, since no one has asked for the epochs before it. */
  void endEpoch() {
    arrears.values().forEach(owed -> owed.epochEnd = kept.size());
  }

  /** Brings one size up to date. */
  void catchUp(MiniCachesOfSize ofSize) {
    Arrears owed = Objects.requireNonNull(arrears.get(ofSize));
    int sampled = (int) ((kept.size() - owed.next) * Sampler.rate(ofSize.threshold));
    if (owed.start != null) {
      ofSize.fill(owed.start, sampled);
      owed.start = null;
    } else {
      ofSize.expectSoon(sampled);
    }
    if (owed.epochEnd != NO_EPOCH_END) {
      feed(ofSize, owed, owed.epochEnd);
      ofSize.endEpoch();
      owed.epochEnd = NO_EPOCH_END;
    }
    feed(ofSize, owed, kept.size());
  }

  private void feed(MiniCachesOfSize ofSize, Arrears owed, int end) {
    if (owed.next < end) {
      ofSize.add(kept.partBelow(ofSize.threshold, owed.next, end));
      owed.next = end;
    }
  }
}
