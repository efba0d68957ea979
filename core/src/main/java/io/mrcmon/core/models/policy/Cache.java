package io.mrcmon.core.models.policy;

import io.mrcmon.core.requests.Discard;
import io.mrcmon.core.support.state.StateReader;
import io.mrcmon.core.support.state.StateWriter;
import java.util.function.LongConsumer;

/** A simulated cache: it knows which blocks it holds, but not their data. */
public interface Cache {
  /** The hint that says nothing: this cache sees every reference. */
  long NO_HINT = 0;

  /** The hint that the reference before this one, sampled or not, was to another block. */
  long APART = 1;

  /**
   * References a block, and tells whether it was a hit.
   *
   * @param hint what the unsampled stream knows of this reference: {@link #NO_HINT} or {@link
   *     #APART}, unless the cache's owner supplies hints of its own
   */
  boolean access(long block, long hint);

  default boolean access(long block) {
    return access(block, NO_HINT);
  }

  /** References a resident block many times. Policies that count to 15 or less see no more. */
  default void accessRepeatedly(long block, long hint, long times) {
    for (long i = Math.min(times, 16); i > 0; i--) {
      access(block, hint);
    }
  }

  /** Forgets a block, as when it is discarded or overwritten behind the cache. */
  void invalidate(long block);

  /** Says that this many accesses come next, so that the cache can fetch its state in one go. */
  default void prefetch(int accesses) {}

  /** Invalidates a range of blocks. */
  default void discard(Discard discard) {
    discard.apply(this::forEachTracked, this::invalidate);
  }

  /** Visits every block that the cache remembers, resident or not. */
  void forEachTracked(LongConsumer action);

  /** Whether a memory bound may have changed a result. */
  default boolean isApproximate() {
    return false;
  }

  void save(StateWriter out);

  /** Fills a new cache, made in the same way, with what {@link #save} wrote. */
  void restore(StateReader in);
}
