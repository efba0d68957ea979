package io.mrcmon.core.models.policy;

import static org.assertj.core.api.Assertions.assertThat;

import io.mrcmon.testing.Streams;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.stream.LongStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Assertions;
import org.junit.jupiter.api.Test;

/** The policies that no published counts cover, against plain models written from their papers. */
class ReferenceModelTest {
  @Property(seed = "11", tries = 60)
  void lfuEvictsTheLeastRecentOfTheLeastFrequent(
      @ForAll long seed, @ForAll @IntRange(min = 1, max = 60) int capacity) {
    Map<Long, Integer> counts = new LinkedHashMap<>();
    Cache cache = PolicySpec.parse("lfu").create(capacity);
    for (long block : Streams.mixed(seed, 4 * capacity, 2000)) {
      Integer count = counts.remove(block);
      if (count == null && counts.size() == capacity) {
        counts.remove(Collections.min(counts.entrySet(), Map.Entry.comparingByValue()).getKey());
      }
      counts.put(block, count == null ? 1 : count + 1);
      Assertions.assertEquals(count != null, cache.access(block));
    }
  }

  @Property(seed = "12", tries = 60)
  void s3FifoFollowsItsPaper(
      @ForAll long seed, @ForAll @IntRange(min = 1, max = 120) int capacity) {
    PlainS3Fifo plain = new PlainS3Fifo(capacity);
    Cache cache = PolicySpec.parse("s3fifo").create(capacity);
    for (long block : Streams.mixed(seed, 4 * capacity, 3000)) {
      Assertions.assertEquals(plain.access(block), cache.access(block));
    }
  }

  @Property(seed = "13", tries = 60)
  void windowTinyLfuFollowsItsPaper(
      @ForAll long seed, @ForAll @IntRange(min = 2, max = 300) int capacity) {
    PlainTinyLfu plain = new PlainTinyLfu(capacity);
    Cache cache = PolicySpec.parse("wtinylfu").create(capacity);
    for (long block : Streams.mixed(seed, 4 * capacity, 4000)) {
      Assertions.assertEquals(plain.access(block), cache.access(block));
    }
  }

  @Property(seed = "14", tries = 60)
  void optDecidesFromThePastWhatBeladyDecidesFromTheFuture(
      @ForAll long seed, @ForAll @IntRange(min = 1, max = 40) int capacity) {
    long[] blocks = Streams.mixed(seed, 6 * capacity, 1500);
    int[] nextUse = new int[blocks.length];
    Map<Long, Integer> upcoming = new HashMap<>();
    for (int i = blocks.length - 1; i >= 0; i--) {
      nextUse[i] = upcoming.getOrDefault(blocks[i], Integer.MAX_VALUE);
      upcoming.put(blocks[i], i);
    }
    Map<Long, Integer> held = new HashMap<>();
    Cache cache = PolicySpec.parse("opt").create(capacity, true);
    for (int i = 0; i < blocks.length; i++) {
      boolean hit = held.containsKey(blocks[i]);
      if (!hit && held.size() == capacity) {
        held.remove(Collections.max(held.entrySet(), Map.Entry.comparingByValue()).getKey());
      }
      held.put(blocks[i], nextUse[i]);
      Assertions.assertEquals(hit, cache.access(blocks[i]));
    }
  }

  @Test
  void optSaysWhenItsWindowWasTooShort() {
    long[] loop = Streams.loop(1000, 3);
    Cache narrow = PolicySpec.parse("opt:window=4").create(100, false);
    Cache wide = PolicySpec.parse("opt:window=16").create(100, false);
    assertThat(Streams.misses(narrow, loop)).isGreaterThan(Streams.misses(wide, loop));
    assertThat(narrow.isApproximate()).isTrue();
    assertThat(wide.isApproximate()).isFalse();
  }

  @Test
  void theSketchCountsToFifteenAndHalvesWithAge() {
    FrequencySketch sketch = new FrequencySketch(1000);
    for (int count = 1; count <= 20; count++) {
      sketch.count(-1);
      assertThat(sketch.frequency(-1)).isEqualTo(Math.min(count, 15));
    }
    LongStream.range(0, 10_000 - 15).forEach(sketch::count);
    assertThat(sketch.frequency(-1)).isEqualTo(7);
  }

  private static long poll(Set<Long> queue) {
    long oldest = queue.iterator().next();
    queue.remove(oldest);
    return oldest;
  }

  private static final class PlainS3Fifo {
    private final Set<Long> small = new LinkedHashSet<>();
    private final Set<Long> main = new LinkedHashSet<>();
    private final Set<Long> ghosts = new LinkedHashSet<>();
    private final Map<Long, Integer> frequencies = new HashMap<>();
    private final int capacity;

    PlainS3Fifo(int capacity) {
      this.capacity = capacity;
    }

    boolean access(long block) {
      if (frequencies.containsKey(block)) {
        frequencies.put(block, Math.min(3, frequencies.get(block) + 1));
        return true;
      }
      boolean remembered = ghosts.remove(block);
      while (frequencies.size() == capacity) {
        step();
      }
      (remembered ? main : small).add(block);
      frequencies.put(block, 0);
      return false;
    }

    private void step() {
      boolean fromSmall = small.size() >= Math.max(1, capacity / 10) || main.isEmpty();
      long oldest = poll(fromSmall ? small : main);
      int frequency = frequencies.remove(oldest);
      if (frequency > (fromSmall ? 1 : 0)) {
        main.add(oldest);
        frequencies.put(oldest, fromSmall ? 0 : frequency - 1);
      } else if (fromSmall && ghosts.add(oldest) && ghosts.size() > capacity * 9 / 10) {
        poll(ghosts);
      }
    }
  }

  /** It shares the sketch, whose collisions are part of the policy's result. */
  private static final class PlainTinyLfu {
    private final Set<Long> window = new LinkedHashSet<>();
    private final Set<Long> probation = new LinkedHashSet<>();
    private final Set<Long> protect = new LinkedHashSet<>();
    private final FrequencySketch sketch;
    private final int capacity;
    private final int windowSize;

    PlainTinyLfu(int capacity) {
      this.capacity = capacity;
      windowSize = Math.max(1, capacity / 100);
      sketch = new FrequencySketch(capacity);
    }

    boolean access(long block) {
      if (window.size() + probation.size() + protect.size() >= capacity / 2) {
        sketch.count(block);
      }
      if (probation.remove(block) || protect.remove(block)) {
        protect.add(block);
        if (protect.size() > (int) (0.8 * (capacity - windowSize))) {
          probation.add(poll(protect));
        }
        return true;
      }
      boolean hit = window.remove(block);
      window.add(block);
      if (window.size() > windowSize) {
        admit(poll(window));
      }
      return hit;
    }

    private void admit(long candidate) {
      if (probation.size() + protect.size() < capacity - windowSize) {
        probation.add(candidate);
      } else if (sketch.frequency(candidate) > sketch.frequency(probation.iterator().next())) {
        poll(probation);
        probation.add(candidate);
      }
    }
  }
}
