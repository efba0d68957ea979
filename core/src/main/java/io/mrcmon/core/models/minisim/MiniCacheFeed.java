package io.mrcmon.core.models.minisim;

import io.mrcmon.core.requests.References;
import java.util.List;
import java.util.function.LongPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Feeds sampled references to a simulation's LRU stacks, and then through a {@link DeferredFeed} to
 * its mini-caches. References wait in a backlog until there are enough to be worth loading the
 * stacks into the processor's cache. No result depends on when the backlog is emptied.
 */
final class MiniCacheFeed {
  private final @Nullable LruStacks stacks;
  private final SampledReferences backlog = new SampledReferences();
  private final DeferredFeed sizes;

  // How many references may wait for the stacks, and for the mini-caches. A new volume's wait as
  // long as they can, since its smallest sizes are soon outgrown.
  private int backlogRoom;
  private int deferredRoom = References.CAPACITY;

  MiniCacheFeed(@Nullable LruStacks stacks, boolean sharesCores) {
    this.stacks = stacks;
    sizes = new DeferredFeed(sharesCores);
  }

  /** The threshold at which to sample. It changes only while the backlog is empty. */
  long threshold() {
    return Math.max(
        stacks == null ? 0 : stacks.threshold(), sizes.count() == 0 ? 0 : sizes.peek(0).threshold);
  }

  /** Makes the limits follow the footprint, so that a small volume holds next to nothing. */
  void fitTo(double footprintBlocks) {
    backlogRoom = stacks == null ? 0 : (int) Math.min(References.CAPACITY, footprintBlocks / 8);
    deferredRoom = (int) Math.min(References.CAPACITY, footprintBlocks / 2);
    sizes.shrinkTo(deferredRoom);
  }

  void add(SampledReferences sample) {
    if (backlog.size() + sample.size() > backlogRoom) {
      flush();
    }
    if (sample.size() > backlogRoom / 2 && backlog.size() == 0) {
      feed(sample);
    } else {
      backlog.append(sample);
    }
  }

  /** Every size's mini-caches, after they and the stacks have had every reference. */
  List<MiniCachesOfSize> settled() {
    flush();
    sizes.settleAll();
    return IntStream.range(0, sizes.count()).mapToObj(sizes::peek).toList();
  }

  /** Empties the backlog, which brings the stacks up to date. */
  void flush() {
    if (backlog.size() > 0) {
      feed(backlog);
      backlog.clear();
    }
  }

  void endEpoch() {
    flush();
    sizes.endEpoch();
  }

  void keepOnly(LongPredicate sizeBlocks) {
    flush();
    for (int i = sizes.count() - 1; i >= 0; i--) {
      if (!sizeBlocks.test(sizes.peek(i).sizeBlocks)) {
        sizes.remove(i);
      }
    }
  }

  /** The first size whose warm-up is over, with every reference fed; or null. */
  @Nullable MiniCachesOfSize warmedUp(long references) {
    for (int i = 0; i < sizes.count(); i++) {
      if (sizes.peek(i).hasWarmedUp(references)) {
        return settled(i);
      }
    }
    return null;
  }

  boolean has(long sizeBlocks) {
    return indexOf(sizeBlocks) >= 0;
  }

  boolean hasWarm(long sizeBlocks) {
    int index = indexOf(sizeBlocks);
    return index >= 0 && !sizes.peek(index).isWarming();
  }

  /** Adds a size, with the accesses that it would have had by now if it starts late. */
  void insert(MiniCachesOfSize ofSize, @Nullable EarlierAccesses earlier) {
    flush();
    sizes.insert(ofSize, earlier);
  }

  /** A size's mini-caches, with every reference fed; or null. */
  @Nullable MiniCachesOfSize find(long sizeBlocks) {
    int index = indexOf(sizeBlocks);
    return index < 0 ? null : settled(index);
  }

  private MiniCachesOfSize settled(int index) {
    flush();
    return sizes.settled(index);
  }

  private int indexOf(long sizeBlocks) {
    int index = sizes.count() - 1;
    while (index >= 0 && sizes.peek(index).sizeBlocks != sizeBlocks) {
      index--;
    }
    return index;
  }

  private void feed(SampledReferences sample) {
    if (stacks != null) {
      stacks.addToNear(sample);
      stacks.whole.add(sample);
    }
    sizes.add(sample, deferredRoom);
  }
}
