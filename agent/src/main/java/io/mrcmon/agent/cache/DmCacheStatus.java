package io.mrcmon.agent.cache;

import io.mrcmon.agent.device.BlockDevice;
import io.mrcmon.agent.device.Extent;
import io.mrcmon.core.models.real.spec.RealCache;
import java.io.IOException;
import java.util.List;
import java.util.Optional;

/** Reads dm-cache, and so lvmcache, from {@code dmsetup status}. */
final class DmCacheStatus {
  // The fields of a status line, from Documentation/admin-guide/device-mapper/cache.rst.
  private static final int LENGTH = 1;
  private static final int TARGET = 2;
  private static final int CHUNK = 5;
  private static final int USED_AND_TOTAL = 6;
  private static final int READ_HITS = 7;
  private static final int READ_MISSES = 8;
  private static final int FEATURE_COUNT = 14;

  private DmCacheStatus() {}

  static Optional<FoundCache> read(BlockDevice device, Programs programs) throws IOException {
    // Without --noflush, each call would make the cache commit its metadata.
    String status =
        programs.run(
            "dmsetup",
            "status",
            "--noflush",
            "--major=" + device.major(),
            "--minor=" + device.minor());
    for (String line : status.lines().toList()) {
      List<String> fields = List.of(line.strip().split("\\s+"));
      if (fields.size() > TARGET && fields.get(TARGET).equals("cache")) {
        try {
          return Optional.of(parse(fields));
        } catch (NumberFormatException | IndexOutOfBoundsException e) {
          throw new IOException("dm-cache gives its status as '" + line.strip() + "'", e);
        }
      }
    }
    return Optional.empty();
  }

  private static FoundCache parse(List<String> fields) {
    long chunkBytes = Long.parseLong(fields.get(CHUNK)) * Extent.SECTOR_BYTES;
    long chunks = Long.parseLong(fields.get(USED_AND_TOTAL).replaceFirst(".*/", ""));
    long hits = Long.parseLong(fields.get(READ_HITS));
    long misses = Long.parseLong(fields.get(READ_MISSES));
    int argumentCount = afterList(fields, FEATURE_COUNT);
    String policy = fields.get(afterList(fields, argumentCount));
    if (!List.of("smq", "mq", "default").contains(policy)) {
      return FoundCache.unmodelled(
          RealCache.DM_CACHE, "its policy is " + policy, chunks * chunkBytes, hits, misses);
    }
    String mode =
        fields.subList(FEATURE_COUNT, argumentCount).stream()
            .filter(List.of("writethrough", "passthrough")::contains)
            .findFirst()
            .orElse("writeback");
    long originBytes = Long.parseLong(fields.get(LENGTH)) * Extent.SECTOR_BYTES;
    String knobs = "chunk=%s:mode=%s:origin=%s".formatted(chunkBytes, mode, originBytes);
    return FoundCache.of(RealCache.DM_CACHE, knobs, chunks * chunkBytes, 1, hits, misses);
  }

  /** A list is its length and then its items. */
  private static int afterList(List<String> fields, int start) {
    return start + 1 + Integer.parseInt(fields.get(start));
  }
}
