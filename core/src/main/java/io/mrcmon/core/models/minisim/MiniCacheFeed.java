package io.mrcmon.core.models.minisim;

import io.mrcmon.core.models.policy.CacheKind;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;

/**
 * A simulation's stack and mini-caches, and the sampled references on their way to them. Those wait
 * until there are enough to be worth bringing each cache into the processor's; no result depends on
 * when they are let through.
 */
final class MiniCacheFeed {
  /** Under this many references, handing levels to other cores costs more than it saves. */
  private static final int MIN_TO_SHARE = 1024;

  private final @Nullable SampledStack stack;
  private final @Nullable ParallelFeed otherCores;
  private final SampledReferences backlog = new SampledReferences();

  /** By descending threshold, so that each narrows the sample of the one before. */
  private final List<MiniCachesOfSize> levels = new ArrayList<>();

  MiniCacheFeed(@Nullable SampledStack stack, boolean sharesCores) {
    this.stack = stack;
    otherCores = sharesCores ? new ParallelFeed() : null;
  }

  /** The threshold at which to sample. It changes only while the backlog is empty. */
  long threshold() {
    return Math.max(
        stack == null ? 0 : stack.threshold(), levels.isEmpty() ? 0 : levels.get(0).threshold);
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

  /** The levels, once they and the stack have had every reference. */
  List<MiniCachesOfSize> settled() {
    flush();
    awaitOtherCores();
    return levels;
  }

  /** Lets the backlog through. The stack has then had every reference; levels may still be busy. */
  void flush() {
    if (backlog.size() > 0) {
      feed(backlog);
      backlog.clear();
    }
  }

  void keepOnly(LongPredicate sizeBlocks) {
    for (int i = levels.size() - 1; i >= 0; i--) {
      if (!sizeBlocks.test(levels.get(i).sizeBlocks)) {
        settled().remove(i);
      }
    }
  }

  private void awaitOtherCores() {
    if (otherCores != null) {
      otherCores.finish();
    }
  }

  void insert(MiniCachesOfSize level) {
    settled().add(level);
    levels.sort(Comparator.comparingLong(each -> -each.threshold));
  }

  @Nullable MiniCachesOfSize find(CacheKind kind, long sizeBlocks) {
    for (MiniCachesOfSize level : settled()) {
      if (level.sizeBlocks == sizeBlocks && level.has(kind)) {
        return level;
      }
    }
    return null;
  }

  private void feed(SampledReferences sample) {
    if (otherCores != null && sample.size() >= MIN_TO_SHARE && levels.size() > 1) {
      if (stack != null) {
        stack.add(sample);
      }
      otherCores.start(levels, sample);
      return;
    }
    awaitOtherCores();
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
    for (; next < levels.size() && levels.get(next).threshold > threshold; next++) {
      sample.narrow(levels.get(next).threshold);
      levels.get(next).add(sample);
    }
    return next;
  }
}
