package io.mrcmon.core.history;

import static io.mrcmon.core.history.Histories.MINUTE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.mrcmon.core.models.counterstack.Column;
import io.mrcmon.core.models.counterstack.CounterStack;
import io.mrcmon.core.models.counterstack.CounterStackOptions;
import io.mrcmon.core.models.counterstack.LruEstimate;
import io.mrcmon.core.models.counterstack.Stacks;
import io.mrcmon.core.requests.RequestBatch;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.LongStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class WorkloadTest {
  private static Timeline exact(String volume, String blocks, long... minutes) {
    long[] times = Arrays.stream(minutes).map(minute -> (60 + minute) * MINUTE).toArray();
    return Histories.timeline(
        Stacks.exactColumns(
            volume, Stacks.EVERY_REFERENCE, blocks.chars().asLongStream().toArray(), times));
  }

  /** Section 5.4: (a, b, b) and (d, d) merge to a d b d b. */
  @Test
  void thePapersJoinGivesTheMatrixOfTheMergedTrace() {
    Workload joined = Workload.of(List.of(exact("A", "abb", 0, 5, 17), exact("B", "dd", 2, 14)));
    long[] minutes = {60, 62, 65, 74, 77};
    long[][] matrix = {{1, 2, 3, 3, 3}, {1, 2, 2, 2}, {1, 2, 2}, {1, 2}, {1}};
    for (int i = 0; i < 5; i++) {
      for (int j = i; j < 5; j++) {
        SliceCounts counts = joined.slice(minutes[i] * MINUTE, minutes[j] * MINUTE + 1).counts();
        assertThat(counts.uniqueBlocks()).isEqualTo(matrix[i][j - i]);
        assertThat(counts.references()).isEqualTo(j - i + 1);
      }
    }
    assertThat(LongStream.of(1, 2, 3).mapToDouble(joined.curve()::misses))
        .containsExactly(5.0, 3.0, 3.0);
  }

  /** Random volumes, with shifts and ties in time, and the trace that they merge to. */
  private static final class Fleet {
    final List<Timeline> timelines = new ArrayList<>();
    final List<long[]> merged = new ArrayList<>();

    Fleet(SplittableRandom random, CounterStackOptions options) {
      for (int v = 0, volumes = 1 + random.nextInt(4); v < volumes; v++) {
        int count = 1 + random.nextInt(120);
        int range = 1 + random.nextInt(30);
        long[] blocks =
            random.nextInt(4) == 0
                ? LongStream.range(0, count).map(i -> i % range).toArray()
                : Stacks.skewed(random.nextLong(), count, range);
        long[] times = random.longs(count, 0, 200).sorted().toArray();
        long shift = random.nextLong(-50, 50);
        timelines.add(
            Histories.timeline(Stacks.exactColumns("v" + v, options, blocks, times))
                .shifted(shift));
        for (int i = 0; i < count; i++) {
          merged.add(new long[] {times[i] + shift, blocks[i] * 4 + v});
        }
      }
      merged.sort(Comparator.comparingLong(reference -> reference[0]));
    }

    long[] blocks(long from, long to) {
      return merged.stream().filter(r -> r[0] >= from && r[0] < to).mapToLong(r -> r[1]).toArray();
    }
  }

  @Property(tries = 300, seed = "1")
  void withExactCountersSlicesOfShiftedJoinsEqualMattson(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    Fleet fleet = new Fleet(random, Stacks.EVERY_REFERENCE);
    long from = random.nextLong(-100, 200);
    long to = from + random.nextLong(400);
    Workload slice = Workload.of(fleet.timelines).slice(from, to);
    long[] blocks = fleet.blocks(from, to);
    LruEstimate curve = slice.curve();

    assertThat(slice.counts().references()).isEqualTo(blocks.length);
    assertThat(slice.counts().uniqueBlocks()).isEqualTo(Arrays.stream(blocks).distinct().count());
    for (long size = 1; size < 100; size++) {
      assertThat(curve.misses(size)).isEqualTo((double) Stacks.lruMisses(blocks, size));
      assertThat(curve.margin(size)).isZero();
    }
    for (SliceCounts counts : slice.countsBy(37)) {
      long[] within = fleet.blocks(counts.fromMicros(), counts.toMicros());
      assertThat(counts.references()).isEqualTo(within.length);
      assertThat(counts.uniqueBlocks()).isEqualTo(Arrays.stream(within).distinct().count());
    }
  }

  @Property(tries = 300, seed = "2")
  void theMarginOfAJoinCoversDownsamplingAndPruning(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    Fleet fleet = new Fleet(random, Stacks.every(1 + random.nextInt(12), random.nextDouble(0.4)));
    long[] blocks = fleet.blocks(-100, 400);
    LruEstimate curve = Workload.of(fleet.timelines).curve();
    for (long size = 1; size < 100; size++) {
      double truth = (double) Stacks.lruMisses(blocks, size) / blocks.length;
      assertThat(curve.missRatio(size)).isCloseTo(truth, within(curve.margin(size) + 1e-9));
    }
  }

  @Test
  void aWholeVolumeHasTheCurveOfItsLiveModel() {
    long[] blocks = Stacks.skewed(3, 200_000, 50_000);
    List<Column> columns = new ArrayList<>();
    CounterStack model = new CounterStack("v", 4096, CounterStackOptions.DEFAULTS, columns::add);
    Stacks.feed(model, blocks, Stacks.ticks(blocks.length, 7000), 0, blocks.length);
    model.openColumn().ifPresent(columns::add);
    LruEstimate curve = Histories.workload(columns).curve();
    for (long size = 1000; size < 60_000; size += 5000) {
      assertThat(curve.missRatio(size)).isCloseTo(model.estimate().missRatio(size), within(0.002));
    }
  }

  @Test
  void theSizeForAHitRateIsTheLeastThatReachesIt() {
    LruEstimate curve =
        Workload.of(List.of(exact("A", "abcabcabca", 0, 1, 2, 3, 4, 5, 6, 7, 8, 9))).curve();
    assertThat(curve.likely().sizeFor(7)).hasValue(3);
    assertThat(curve.likely().sizeFor(8)).isEmpty();
  }

  @Test
  void volumesWithoutTimesAreInterleavedEvenly() {
    List<Timeline> both = new ArrayList<>();
    for (int count : new int[] {400, 200}) {
      long[] times = new long[count];
      Arrays.fill(times, RequestBatch.NO_TIME);
      long[] blocks = LongStream.range(0, count).map(i -> i % (count / 20)).toArray();
      both.add(
          Histories.timeline(
              Stacks.exactColumns("v" + count, Stacks.EVERY_REFERENCE, blocks, times)));
    }
    LruEstimate curve = Workload.of(both).curve();
    assertThat(LongStream.of(29, 30).mapToDouble(curve::misses)).containsExactly(600.0, 30.0);
  }
}
