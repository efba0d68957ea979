package io.mrcmon.core.models.minisim;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinTask;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * Keeps sampled references for the mini-caches of every size, until there are enough to be worth
 * loading each into the processor's cache, or until a size's counts are asked for. A size that is
 * dropped before then is never fed. No result depends on when a size is fed.
 */
final class DeferredFeed {
  /** Under this many references, handing work to other cores costs more than it saves. */
  private static final int MIN_TO_SHARE = 1024;

  /** Not the common pool, whose threads lose their thread-local scratch space after each task. */
  private static final ForkJoinPool POOL =
      new ForkJoinPool(Math.max(1, Runtime.getRuntime().availableProcessors() - 1));

  private final boolean sharesCores;

  /** By descending threshold, so that each narrows the sample of the one before. */
  private final List<Arrears> sizes = new ArrayList<>();

  private SampledReferences kept = new SampledReferences();

  /** What other cores are feeding, while the caller goes on to read and sample what follows. */
  private SampledReferences handedOver = new SampledReferences();

  private final List<ForkJoinTask<?>> tasks = new ArrayList<>();
  private final AtomicInteger claimed = new AtomicInteger();

  DeferredFeed(boolean sharesCores) {
    this.sharesCores = sharesCores;
  }

  int count() {
    return sizes.size();
  }

  /** A size as it is, perhaps behind, and perhaps in use by another core. */
  MiniCachesOfSize peek(int index) {
    return sizes.get(index).ofSize;
  }

  /** A size that has had every reference. */
  MiniCachesOfSize settled(int index) {
    awaitOtherCores();
    sizes.get(index).pay(kept);
    return peek(index);
  }

  void settleAll() {
    feedAll();
    awaitOtherCores();
  }

  /**
   * Takes a sample whose distance buckets are known, and may narrow it.
   *
   * @param room how many references may wait
   */
  void add(SampledReferences sample, int room) {
    if (sizes.isEmpty()) {
      return;
    }
    sample.narrow(peek(0).threshold);
    if (kept.size() + sample.size() > room) {
      feedAll();
    }
    if (sample.size() <= room || (sharesCores && sample.size() >= MIN_TO_SHARE)) {
      kept.append(sample);
    } else {
      awaitOtherCores();
      claimed.set(0);
      feedUnclaimed(sample);
    }
  }

  /** Gives up the memory that a new volume needed, if this room needs much less. */
  void shrinkTo(int room) {
    if (!sharesCores && kept.capacity() > 2 * room) {
      feedAll();
      kept = new SampledReferences();
    }
  }

  /** Adds a size, with the accesses that it would have had by now if it starts late. */
  void insert(MiniCachesOfSize ofSize, @Nullable EarlierAccesses earlier) {
    awaitOtherCores();
    sizes.add(new Arrears(ofSize, earlier, kept.size()));
    sizes.sort(Comparator.comparingLong(each -> -each.ofSize.threshold));
  }

  void remove(int index) {
    awaitOtherCores();
    sizes.remove(index);
  }

  void endEpoch() {
    awaitOtherCores();
    sizes.forEach(size -> size.endEpoch(kept));
    if (sizes.stream().allMatch(size -> size.isPaid(kept))) {
      feedAll();
    }
  }

  private void feedAll() {
    awaitOtherCores();
    claimed.set(0);
    if (sharesCores && kept.size() >= MIN_TO_SHARE && sizes.size() > 1) {
      SampledReferences full = kept;
      kept = handedOver;
      handedOver = full;
      for (int i = Math.min(sizes.size(), POOL.getParallelism()); i > 0; i--) {
        tasks.add(POOL.submit(() -> feedUnclaimed(full)));
      }
    } else {
      feedUnclaimed(kept);
    }
    kept.clear();
  }

  private void feedUnclaimed(SampledReferences sample) {
    SampledReferences narrowed = sample;
    for (int i = claimed.getAndIncrement(); i < sizes.size(); i = claimed.getAndIncrement()) {
      Arrears size = sizes.get(i);
      if (size.isWholeSample() && sample.size() > 0) {
        narrowed = narrowed.below(size.ofSize.threshold);
        size.ofSize.add(narrowed);
      } else {
        size.pay(sample);
        // That may have overwritten the scratch space which held the narrowed sample.
        narrowed = sample;
      }
      size.restart();
    }
  }

  /** Feeds the sizes that no other core has taken, and waits for the rest. */
  private void awaitOtherCores() {
    if (!tasks.isEmpty()) {
      feedUnclaimed(handedOver);
      tasks.forEach(ForkJoinTask::join);
      tasks.clear();
    }
  }
}
