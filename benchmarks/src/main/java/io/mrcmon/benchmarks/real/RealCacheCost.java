package io.mrcmon.benchmarks.real;

import io.mrcmon.benchmarks.common.Flags;
import io.mrcmon.benchmarks.common.Heap;
import io.mrcmon.benchmarks.common.LastSample;
import io.mrcmon.benchmarks.common.MarkdownTable;
import io.mrcmon.core.models.VolumeModel;
import io.mrcmon.core.models.VolumeSettings;
import io.mrcmon.core.requests.Op;
import io.mrcmon.core.requests.References;
import io.mrcmon.core.requests.RequestBatch;
import io.mrcmon.core.support.units.Sizes;
import io.mrcmon.formats.config.Configuration;
import io.mrcmon.formats.config.ModelKeys;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.SplittableRandom;

/** The memory and the speed of each real cache's models, on a volume of 100 GiB. */
public final class RealCacheCost {
  private static final long PAGES = (100L << 30) / 4096;
  private static final long CACHE_BYTES = 16L << 30;
  private static final int BATCH = 1 << 16;
  private static final int WARM_BATCHES = 400;
  private static final int TIMED_BATCHES = 64;
  private static final int TIMED_ROUNDS = 3;

  /** A prime above the number of pages, so that multiplying by it permutes them. */
  private static final long SCATTER = 1_000_000_007L;

  private final SplittableRandom random = new SplittableRandom(1);
  private final References scratch = new References();
  private final LastSample listener = new LastSample();
  private final int maxPages;
  private long timeMicros = 1_766_188_800_000_000L;

  private RealCacheCost(int maxPages) {
    this.maxPages = maxPages;
  }

  /**
   * Arguments: {@code [--caches=a,b] [--largest=4KiB,64KiB]}. For each largest request, a workload
   * has sizes in powers of two from 4 KiB up to it. Small requests take the most memory, and large
   * ones the most time.
   */
  public static void main(String[] args) {
    Flags flags = new Flags(args, "caches", "largest");
    MarkdownTable.header(
        "requests up to",
        "cache",
        "heap, curve and trials",
        "saved",
        "million requests a second",
        "with trials",
        "against lru");
    for (String largest : flags.list("largest", "4KiB,64KiB")) {
      int maxPages = (int) (Sizes.parse(largest) / 4096);
      Run lru = new RealCacheCost(maxPages).run("lru", VolumeSettings.UNKNOWN);
      for (String cache :
          flags.list("caches", "dm-cache,bcache,open-cas,open-cas:promotion=nhit")) {
        Run alone = new RealCacheCost(maxPages).run(cache, VolumeSettings.UNKNOWN);
        Run tried =
            new RealCacheCost(maxPages)
                .run(cache, new VolumeSettings(CACHE_BYTES, cache, null, null, 1, 0));
        MarkdownTable.row(
            largest,
            cache,
            Sizes.format(tried.heapBytes()),
            Sizes.format(tried.savedBytes()),
            alone.perMicro(),
            tried.perMicro(),
            alone.perMicro() / lru.perMicro());
      }
    }
  }

  /** The heap is that of the whole volume, so it bounds what the cache's models add. */
  private record Run(long heapBytes, long savedBytes, double perMicro) {}

  /** Times the thread's own work, in the best of a few rounds. Making the input is not counted. */
  private Run run(String policy, VolumeSettings settings) {
    long before = Heap.liveBytes();
    VolumeModel model =
        new VolumeModel(
            "volume",
            ModelKeys.fileOptions(Configuration.DEFAULTS.with(ModelKeys.POLICIES, policy), false));
    model.configure(settings);
    for (int batch = 0; batch < WARM_BATCHES; batch++) {
      model.accept(next(batch % 2 == 0 ? 1 : 4), scratch, listener);
    }
    ThreadMXBean thread = ManagementFactory.getThreadMXBean();
    long best = Long.MAX_VALUE;
    for (int round = 0; round < TIMED_ROUNDS; round++) {
      long nanos = 0;
      for (int batch = 0; batch < TIMED_BATCHES; batch++) {
        RequestBatch requests = next(4);
        nanos -= thread.getCurrentThreadCpuTime();
        model.accept(requests, scratch, listener);
        nanos += thread.getCurrentThreadCpuTime();
      }
      best = Math.min(best, nanos);
    }
    return new Run(
        Heap.liveBytesWith(model) - before,
        model.save().length,
        1e3 * TIMED_BATCHES * BATCH / best);
  }

  /** Scattered requests, 100 microseconds apart, of which 30% write. A skew of 1 is uniform. */
  private RequestBatch next(int skew) {
    RequestBatch batch = new RequestBatch("volume", BATCH);
    for (int i = 0; i < BATCH; i++) {
      long page = ((long) (Math.pow(random.nextDouble(), skew) * PAGES)) * SCATTER % PAGES;
      int pages = 1 << (page % (Integer.numberOfTrailingZeros(maxPages) + 1));
      timeMicros += 100;
      batch.add(
          timeMicros,
          random.nextInt(10) < 3 ? Op.WRITE : Op.READ,
          page / pages * pages * 4096,
          pages * 4096L);
    }
    return batch;
  }
}
