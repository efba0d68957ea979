package io.mrcmon.core.models.minisim;

import io.mrcmon.core.models.policy.CacheKind;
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

  private final @Nullable SampledStack stack;
  private final @Nullable ParallelFeed parallel;
  private final SampledReferences backlog = new SampledReferences();

  /** By descending threshold, so that each narrows the sample of the one before. */
  private final List<MiniCachesOfSize> sizes = new ArrayList<>();

  MiniCacheFeed(@Nullable SampledStack stack, boolean sharesCores) {
    this.stack = stack;
    parallel = sharesCores ? new ParallelFeed() : null;
  }

  /** The threshold at which to sample. It changes only while the backlog is empty. */
  long threshold() {
    return Math.max(
        stack == null ? 0 : stack.threshold(), sizes.isEmpty() ? 0 : sizes.get(0).threshold);
  }

  /**
   * @param room how many references may wait
   */
  void add(SampledReferences sample, int room) {
    if (backlog.size() + sample.size() > room) {
      flush();
    }
    if (sample.size() > room / 2 && backlog.size() == 0) {
      feed(sample);
    } else {
      backlog.append(sample);
    }
  }

  /** Every size's mini-caches, after they and the stack have had every reference. */
  List<MiniCachesOfSize> settled() {
    flush();
    awaitParallel();
    return sizes;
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
        settled().remove(i);
      }
    }
  }

  private void awaitParallel() {
    if (parallel != null) {
      parallel.finish();
    }
  }

  void insert(MiniCachesOfSize ofSize) {
    settled().add(ofSize);
    sizes.sort(Comparator.comparingLong(each -> -each.threshold));
  }

  @Nullable MiniCachesOfSize find(CacheKind kind, long sizeBlocks) {
    for (MiniCachesOfSize ofSize : settled()) {
      if (ofSize.sizeBlocks == sizeBlocks && ofSize.has(kind)) {
        return ofSize;
      }
    }
    return null;
  }

  private void feed(SampledReferences sample) {
    if (parallel != null && sample.size() >= MIN_TO_SHARE && sizes.size() > 1) {
      if (stack != null) {
        stack.add(sample);
      }
      parallel.start(sizes, sample);
      return;
    }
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
