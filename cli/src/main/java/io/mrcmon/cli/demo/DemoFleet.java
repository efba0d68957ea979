package io.mrcmon.cli.demo;

import static io.mrcmon.cli.demo.Activity.skewed;
import static io.mrcmon.cli.demo.Activity.sweep;
import static io.mrcmon.core.requests.Op.READ;
import static io.mrcmon.core.requests.Op.WRITE;

import io.mrcmon.core.models.VolumeSettings;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Volumes that are unlike enough for each to need different advice. */
final class DemoFleet {
  static final String POOL = "nvme-tier";

  /** What the pool's members hold between them at the start. */
  static final String POOL_BUDGET = "2304MiB";

  private DemoFleet() {}

  static List<DemoVolume> volumes() {
    return Stream.concat(textbookCaches().stream(), realCaches().stream()).toList();
  }

  private static List<DemoVolume> textbookCaches() {
    return List.of(
        // Skewed, with a cache too small for its target.
        new DemoVolume(
            "orders-db",
            cache(256, "lru", 0.2, POOL),
            skewed(0x4f2a10, READ, 0, 2048, 0.8, 1000),
            skewed(0x4f3b80, WRITE, 0, 2048, 0.8, 300)),
        // A loop larger than its cache: on a cliff.
        new DemoVolume(
            "report-loop",
            cache(384, "lru", 0.3, POOL),
            sweep(0x61c400, READ, 0, 640, 64),
            skewed(0x61d9a0, READ, 1024, 32, 0.5, 200)),
        // A scan that flushes a hot set out of LRU.
        new DemoVolume(
            "media-scan",
            cache(256, "lru", null, POOL),
            skewed(0x40b7e0, READ, 0, 192, 0.2, 900),
            sweep(0x40c120, READ, 1024, 32_768, 12)),
        // A burst every five minutes.
        new DemoVolume(
            "mail-backup",
            cache(384, "2q", 0.15, POOL),
            skewed(0x52e440, READ, 0, 384, 0.6, 400),
            skewed(0x52f900, WRITE, 0, 384, 0.6, 100),
            sweep(0x7a1000, READ, 0, 1536, 48).during(200, 232, 300)),
        // A working set that changes place and size.
        new DemoVolume(
            "build-farm",
            cache(512, "lirs", 0.1, null),
            skewed(0x44d2c0, READ, 0, 128, 0.3, 800).during(0, 1200, 2400),
            skewed(0x44e610, READ, 4096, 1024, 0.3, 1000).during(1200, 2400, 2400),
            sweep(0x450f30, WRITE, 8192, 64, 1)),
        // Far more cache than it needs.
        new DemoVolume(
            "session-store",
            cache(1024, "arc", 0.05, POOL),
            skewed(0x48a0f0, READ, 0, 160, 0.7, 400),
            skewed(0x48b550, WRITE, 0, 160, 0.7, 200)));
  }

  /** Volumes behind the caches that Linux has, each with a setting that does not suit it. */
  private static List<DemoVolume> realCaches() {
    return List.of(
        // Small scattered reads, for which every promotion copies a large chunk.
        new DemoVolume(
            "vm-images",
            real(512, "lvmcache:chunk=512KiB", null, "network"),
            skewed(0x45a100, READ, 0, 3072, 0.7, 60),
            skewed(0x45b300, WRITE, 0, 3072, 0.7, 10)),
        // A table that is read again and again, which the sequential cutoff keeps out of the cache.
        new DemoVolume(
            "warehouse",
            real(768, "bcache", 0.2, "hdd"),
            sweep(0x63e800, READ, 0, 384, 24),
            skewed(0x63f400, READ, 1024, 96, 0.6, 20)),
        // A hot set among many blocks that are read once, all of which the cache stores.
        new DemoVolume(
            "photo-store",
            real(256, "open-cas", null, "hdd"),
            skewed(0x41c900, READ, 0, 160, 0.2, 60),
            skewed(0x41d200, READ, 1024, 65_536, 0, 60)));
  }

  private static VolumeSettings real(
      long sizeMib, String cache, @Nullable Double target, String slowDevice) {
    return new VolumeSettings(
        sizeMib << 20, cache, target, null, 1, 0, slowDevice, "nvme:price=0.1");
  }

  private static VolumeSettings cache(
      long sizeMib, String policy, @Nullable Double target, @Nullable String pool) {
    return new VolumeSettings(sizeMib << 20, policy, target, pool, 1, 0);
  }
}
