package io.mrcmon.core.models.minisim;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Feeds sampled references to a simulation's LRU stack and to its mini-caches of every size.
 * References wait in a backlog until there are enough to be worth loading each mini-cache into the
 * processor's cache. No result depends on when the backlog is emptied.
 */
final class MiniCacheFeed {
  /** Under this many references, handing work to other cores costs more than it saves. */
  private static final int MIN_TO_SHARE = 1024;

  private final @Nullable LruStacks stacks;
  private final @Nullable ParallelFeed parallel;
  private final SampledReferences backlog = new SampledReferences();

  /** By descending threshold, so that each narrows the sample of the one before. */
  private final List<MiniCachesOfSize> sizes = new ArrayList<>();

  /** Until {@link #stopDeferring}, this stands between the stack and the mini-caches. */
  private @Nullable DeferredFeed deferred = new DeferredFeed();

  MiniCacheFeed(@Nullable LruStacks stacks, boolean sharesCores) {
    this.stacks = stacks;
    parallel = sharesCores ? new ParallelFeed() : null;
  }

  /** The threshold at which to sample. It changes only while the backlog is empty. */
  long threshold() {
    return Math.max(
        stacks == null ? 0 : stacks.threshold(), sizes.isEmpty() ? 0 : sizes.get(0).threshold);
  }

  /**
   * @param room how many references may wait
   */
  void add(SampledReferences sample, int room) {
    if (backlog.size() + sample.size() > room) {
      flush();
    }
    if (deferred != null || (sample.size() > room / 2 && backlog.size() == 0)) {
      feed(sample);
    } else {
      backlog.append(sample);
    }
  }

  /** Every size's mini-caches, after they and the stack have had every reference. */
  List<MiniCachesOfSize> settled() {
    drain();
    if (deferred != null) {
      sizes.forEach(deferred::catchUp);
    }
    return sizes;
  }

  /** Must be called before the stack has had more references than a run holds. */
  void stopDeferring() {
    if (deferred != null) {
      settled();
      deferred = null;
    }
  }

  void endEpoch() {
    drain();
    if (deferred != null) {
      deferred.endEpoch();
    } else {
      sizes.forEach(MiniCachesOfSize::endEpoch);
    }
  }

  /**
   * Empties the backlog. The stack is then up to date; other cores may still be busy with
   * mini-caches.
   */
  void flush() {
    if (backlog.size() > 0) {
      feed(backlog);
      backlog.clear();
    }
  }

  void keepOnly(LongPredicate sizeBlocks) {
    for (int i = sizes.size() - 1; i >= 0; i--) {
      if (!sizeBlocks.test(sizes.get(i).sizeBlocks)) {
        drain();
        sizes.remove(i);
      }
    }
  }

  /** The first size whose warm-up is over, or null. Other cores are not waited for. */
  @Nullable MiniCachesOfSize warmedUp(long references) {
    for (int i = 0; i < sizes.size(); i++) {
      if (sizes.get(i).hasWarmedUp(references)) {
        return sizes.get(i);
      }
    }
    return null;
  }

  boolean has(long sizeBlocks) {
    return indexOf(sizeBlocks) >= 0;
  }

  boolean hasWarm(long sizeBlocks) {
    int index = indexOf(sizeBlocks);
    return index >= 0 && !sizes.get(index).isWarming();
  }

  private int indexOf(long sizeBlocks) {
    int index = sizes.size() - 1;
    while (index >= 0 && sizes.get(index).sizeBlocks != sizeBlocks) {
      index--;
    }
    return index;
  }

  private void drain() {
    flush();
    awaitParallel();
  }

  private void awaitParallel() {
    if (parallel != null) {
      parallel.finish();
    }
  }

  /** Adds a size, with the accesses that it would have had by now if it starts late. */
  void insert(MiniCachesOfSize ofSize, @Nullable EarlierAccesses earlier) {
    drain();
    if (deferred != null) {
      deferred.insert(ofSize, earlier);
    } else if (earlier != null) {
      ofSize.fill(earlier, earlier.distinctBlocks());
    }
    sizes.add(ofSize);
    sizes.sort(Comparator.comparingLong(each -> -each.threshold));
  }

  @Nullable MiniCachesOfSize find(long sizeBlocks) {
    int index = indexOf(sizeBlocks);
    if (index < 0) {
      return null;
    }
    drain();
    if (deferred != null) {
      deferred.catchUp(sizes.get(index));
    }
    return sizes.get(index);
  }

  private void feed(SampledReferences sample) {
    SampledStack stack = stacks == null ? null : stacks.whole;
    if (stacks != null) {
      stacks.addToNear(sample);
    }
    if (deferred != null) {
      addTo(stack, sample);
      if (!sizes.isEmpty()) {
        deferred.add(sample);
      }
    } else if (parallel != null && sample.size() >= MIN_TO_SHARE && sizes.size() > 1) {
      addTo(stack, sample);
      parallel.start(sizes, sample);
    } else {
      feedInTurn(stack, sample);
    }
  }

  private static void addTo(@Nullable SampledStack stack, SampledReferences sample) {
    if (stack != null) {
      stack.add(sample);
    }
  }

  private void feedInTurn(@Nullable SampledStack stack, SampledReferences sample) {
    awaitParallel();
    int next = 0;
    if (stack != null) {
      next = feedAbove(stack.threshold(), sample, next);
      sample.narrow(stack.threshold());
      stack.add(sample);
    }
    feedAbove(0, sample, next);
  }

  private int feedAbove(long threshold, SampledReferences sample, int first) {
    int next = first;
    for (; next < sizes.size() && sizes.get(next).threshold > threshold; next++) {
      sample.narrow(sizes.get(next).threshold);
      sizes.get(next).add(sample);
    }
    return next;
  }
}
