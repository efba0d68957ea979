package io.mrcmon.core.requests;

import java.util.function.Consumer;
import java.util.function.LongConsumer;
import java.util.stream.LongStream;

/** Blocks {@code first} to {@code last} of a file, or of the volume when {@code file} is 0. */
public record Discard(long file, long first, long last) {
  /** For a range longer than this, it is quicker to check each of a cache's entries. */
  private static final long MAX_WALK = 1 << 13;

  /**
   * Passes {@code invalidate} every block of the range that a cache tracks, and perhaps others of
   * the range, in an order that does not depend on the cache's layout.
   *
   * @param tracked visits the cache's blocks
   */
  public void apply(Consumer<LongConsumer> tracked, LongConsumer invalidate) {
    if (last - first < MAX_WALK) {
      for (long i = 0; i <= last - first; i++) {
        invalidate.accept((first + i) ^ file);
      }
      return;
    }
    LongStream.Builder found = LongStream.builder();
    tracked.accept(
        block -> {
          if (Long.compareUnsigned((block ^ file) - first, last - first) <= 0) {
            found.add(block);
          }
        });
    found.build().sorted().forEach(invalidate);
  }
}
