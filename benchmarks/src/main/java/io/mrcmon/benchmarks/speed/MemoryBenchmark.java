package io.mrcmon.benchmarks.speed;

import com.sun.management.ThreadMXBean;
import io.mrcmon.benchmarks.common.Heap;
import io.mrcmon.benchmarks.common.Synthetic;
import io.mrcmon.cli.output.Table;
import io.mrcmon.core.models.EpochSample;
import io.mrcmon.core.models.ModelOptions;
import io.mrcmon.core.models.VolumeListener;
import io.mrcmon.core.models.VolumeModel;
import io.mrcmon.core.models.VolumeSettings;
import io.mrcmon.core.models.counterstack.Column;
import io.mrcmon.core.models.minisim.SharedDirectoryCaches;
import io.mrcmon.core.models.minisim.WritePolicy;
import io.mrcmon.core.models.policy.Policies;
import io.mrcmon.core.models.policy.PolicySpec;
import io.mrcmon.core.requests.References;
import io.mrcmon.core.requests.RequestBatch;
import io.mrcmon.core.support.units.Sizes;
import io.mrcmon.formats.config.Configuration;
import io.mrcmon.formats.config.ModelKeys;
import io.mrcmon.formats.text.Printable;
import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** The memory of an entry and of a volume, and how time and memory follow the references. */
public final class MemoryBenchmark {
  private static final long LARGE_BLOCKS = (100L << 30) / Synthetic.BLOCK_BYTES;
  private static final int BATCH = 100_000;
  private static final int KAFKA_BATCH = 4096;
  private static final ModelOptions DEFAULTS = ModelKeys.options(Configuration.DEFAULTS);
  private static final References SCRATCH = new References();

  private static final VolumeListener IGNORE = new EpochCounter();

  private MemoryBenchmark() {}

  public static void main(String[] args) {
    entries();
    volumes();
    growth();
  }

  /** Each cache has had enough misses to fill its ghost lists. */
  private static void entries() {
    Table table = new Table("bytes an entry", "at 2,048 blocks", "at 200,000 blocks");
    for (String name : Policies.names()) {
      List<PolicySpec> alone = List.of(PolicySpec.parse(name));
      table.add(name, bytesPerEntry(alone, 2048, 100), bytesPerEntry(alone, 200_000, 1));
    }
    List<PolicySpec> defaults = Stream.of("arc", "lirs", "2q").map(PolicySpec::parse).toList();
    table.add(
        "arc, lirs and 2q together",
        bytesPerEntry(defaults, 2048, 100),
        bytesPerEntry(defaults, 200_000, 1));
    table.print(System.out);
  }

  private static String bytesPerEntry(List<PolicySpec> policies, int capacity, int copies) {
    long[] blocks = new Synthetic(50L * capacity).nextBlocks(60 * capacity);
    long before = Heap.liveBytes();
    List<SharedDirectoryCaches> cacheSets =
        Stream.generate(
                () -> new SharedDirectoryCaches(policies, capacity, false, WritePolicy.BACK))
            .limit(copies)
            .toList();
    AtomicLong entries = new AtomicLong();
    for (SharedDirectoryCaches caches : cacheSets) {
      LongStream.of(blocks).forEach(block -> caches.all().forEach(cache -> cache.access(block)));
      caches.all().forEach(cache -> cache.forEachTracked(block -> entries.incrementAndGet()));
    }
    long bytes = Heap.liveBytesWith(List.of(cacheSets, blocks)) - before;
    return Printable.decimal((double) bytes / entries.get(), 1);
  }

  private static void volumes() {
    Table table = new Table("volume, all defaults", "live", "saved", "restore and save, ms");
    VolumeSettings sized = new VolumeSettings(10L << 30, "lirs", null, null, 1, 0);
    volume(table, "100 GiB footprint", 1, () -> large(VolumeSettings.UNKNOWN));
    volume(table, "the same, tuning a 10 GiB LIRS cache", 1, () -> large(sized));
    volume(table, "nearly idle: 100 references", 500, () -> small(100));
    volume(table, "1,000 references", 100, () -> small(1000));
    volume(table, "100,000 references", 10, () -> small(100_000));
    table.print(System.out);
  }

  private static void volume(Table table, String name, int copies, Supplier<VolumeModel> make) {
    byte[] saved = make.get().save();
    long before = Heap.liveBytes();
    List<VolumeModel> models = Stream.generate(make).limit(copies).toList();
    table.add(
        name,
        Sizes.format((Heap.liveBytesWith(models) - before) / copies),
        Sizes.format(saved.length),
        Printable.decimal(roundTripMillis(saved), 1));
  }

  /** The best of many, so that the code is compiled. */
  private static double roundTripMillis(byte[] saved) {
    long best = Long.MAX_VALUE;
    for (int run = 0; run < 50; run++) {
      long start = System.nanoTime();
      VolumeModel.restore("volume", DEFAULTS, saved).save();
      best = Math.min(best, System.nanoTime() - start);
    }
    return best / 1e6;
  }

  /** Every block once, among three times as many skewed reads. */
  private static VolumeModel large(VolumeSettings settings) {
    VolumeModel model = new VolumeModel("volume", DEFAULTS);
    model.configure(settings);
    Synthetic volume = new Synthetic(LARGE_BLOCKS);
    for (long at = 0; at < LARGE_BLOCKS; at += BATCH) {
      model.accept(volume.scan(at, Math.min(LARGE_BLOCKS, at + BATCH)), SCRATCH, IGNORE);
      model.accept(volume.next(3 * BATCH), SCRATCH, IGNORE);
    }
    return model;
  }

  private static VolumeModel small(int references) {
    VolumeModel model = new VolumeModel("volume", DEFAULTS);
    model.accept(new Synthetic(LARGE_BLOCKS).next(references), SCRATCH, IGNORE);
    return model;
  }

  /** One volume of 16 GiB, whose footprint stops growing early. Making the input is not counted. */
  private static void growth() {
    ThreadMXBean thread = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    Table table =
        new Table(
            "references",
            "seconds",
            "live",
            "bytes allocated a reference since the last row",
            "in batches that end no column or epoch");
    Synthetic volume = new Synthetic(1 << 20);
    EpochCounter ends = new EpochCounter();
    long before = Heap.liveBytes();
    VolumeModel model = new VolumeModel("volume", DEFAULTS);
    long nanos = 0;
    for (long goal : new long[] {20_000_000, 200_000_000}) {
      LongSummaryStatistics all = new LongSummaryStatistics();
      LongSummaryStatistics plain = new LongSummaryStatistics();
      while (model.references() < goal) {
        RequestBatch batch = volume.next(KAFKA_BATCH);
        long ended = ends.count;
        long allocated = -thread.getCurrentThreadAllocatedBytes();
        nanos -= System.nanoTime();
        model.accept(batch, SCRATCH, ends);
        nanos += System.nanoTime();
        allocated += thread.getCurrentThreadAllocatedBytes();
        all.accept(allocated);
        if (ends.count == ended) {
          plain.accept(allocated);
        }
      }
      table.add(
          Printable.count(goal),
          Printable.decimal(nanos / 1e9, 2),
          Sizes.format(Heap.liveBytesWith(model) - before),
          Printable.decimal(all.getAverage() / KAFKA_BATCH, 3),
          Printable.decimal(plain.getAverage() / KAFKA_BATCH, 3));
    }
    table.print(System.out);
  }

  private static final class EpochCounter implements VolumeListener {
    long count;

    @Override
    public void epoch(EpochSample sample) {
      count++;
    }

    @Override
    public void column(Column column) {
      count++;
    }
  }
}
