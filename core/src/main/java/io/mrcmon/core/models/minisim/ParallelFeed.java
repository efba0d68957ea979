package io.mrcmon.core.models.minisim;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinTask;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * Runs each size's mini-caches on another core, while the caller goes on to read and sample what
 * follows.
 */
final class ParallelFeed {
  /** Not the common pool, whose threads lose their thread-local scratch space after each task. */
  private static final ForkJoinPool POOL =
      new ForkJoinPool(Math.max(1, Runtime.getRuntime().availableProcessors() - 1));

  private final SampledReferences sample = new SampledReferences();
  private final AtomicInteger claimed = new AtomicInteger();
  private final List<ForkJoinTask<?>> tasks = new ArrayList<>();
  private List<MiniCachesOfSize> sizes = List.of();

  /** Starts on a copy of the sample. The sizes must not be touched until {@link #finish}. */
  void start(List<MiniCachesOfSize> all, SampledReferences next) {
    finish();
    sample.clear();
    sample.append(next);
    sizes = all;
    claimed.set(0);
    for (int i = Math.min(all.size(), POOL.getParallelism()); i > 0; i--) {
      tasks.add(POOL.submit(this::work));
    }
  }

  /** Runs the sizes that no other core has taken, and waits for the rest. */
  void finish() {
    if (!tasks.isEmpty()) {
      work();
      tasks.forEach(ForkJoinTask::join);
      tasks.clear();
    }
  }

  private void work() {
    SampledReferences narrowed = sample;
    for (int i = claimed.getAndIncrement(); i < sizes.size(); i = claimed.getAndIncrement()) {
      MiniCachesOfSize ofSize = sizes.get(i);
      narrowed = narrowed.below(ofSize.threshold);
      ofSize.add(narrowed);
    }
  }
}
