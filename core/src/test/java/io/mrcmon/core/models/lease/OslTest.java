package io.mrcmon.core.models.lease;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.mrcmon.testing.Script;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OslTest {
  private static final int A = 0;
  private static final int B = 1;

  /** The histograms of the paper's figure 1, as pairs of interval and count. */
  private static LeaseCandidates figure1() {
    LeaseCandidates candidates = new LeaseCandidates();
    ReuseHistogram histogram = new ReuseHistogram();
    for (int[][] block :
        new int[][][] {{{3, 1}, {5, 7}, {17, 4}, {19, 3}}, {{12, 6}, {24, 1}, {64, 1}}}) {
      for (int[] pair : block) {
        IntStream.range(0, pair[1]).forEach(i -> histogram.addReuse(pair[0]));
      }
      histogram.drainTo(candidates);
    }
    return candidates;
  }

  private static IdColumn column(LongStream keys) {
    IdColumn column = new IdColumn();
    keys.forEach(column::add);
    return column;
  }

  @Test
  void leaseOfFiveEarnsEightHitsForSeventyThreeInFigure1() {
    LeaseCandidates candidates = figure1();
    int best = candidates.bestAfter(A, LeaseCandidates.NONE);

    assertThat(candidates.lease(best)).isEqualTo(5);
    assertThat(candidates.ppuc(LeaseCandidates.NONE, best)).isEqualTo(8.0 / 73);
  }

  @Test
  void assignsLeasesInTheOrderOfFigure1() {
    Osl osl = new Osl(figure1());
    Set<List<Integer>> states = new LinkedHashSet<>();
    for (int budget = 0; budget < 1000; budget++) {
      osl.spend(budget);
      states.add(List.of(osl.lease(A), osl.lease(B)));
    }

    assertThat(states)
        .containsExactly(
            List.of(0, 0),
            List.of(5, 0),
            List.of(19, 0),
            List.of(19, 12),
            List.of(19, 24),
            List.of(19, 64));
  }

  @ParameterizedTest
  @CsvSource({"1, 1, 1", "3, 0, 3", "4, 0, 3"})
  void abcAbcHasThePapersMissRatioAndSize(int lease, double missRatio, double size) {
    int length = 30_000;
    LeaseTrace trace = new LeaseTrace(column(LongStream.range(0, length).map(i -> i % 3)));

    LeaseTrace.Result result = trace.run(time -> lease, Long.MAX_VALUE);

    assertThat(1 - (double) result.hits() / length).isCloseTo(missRatio, within(3.001 / length));
    assertThat((double) result.cost() / length).isCloseTo(size, within(3.001 / length));
    assertThat((double) result.peakBlocks()).isEqualTo(size);
  }

  @Test
  void lastUseIsPaidForUntilTheTraceEnds() {
    // In "abcaddab" a lease of 3 on a costs 3 + 3 + 2; b waits 6, and then 1 to the end.
    IdColumn blocks = column("abcaddab".chars().asLongStream());
    LeaseCandidates candidates = new LeaseTrace(blocks).candidates(blocks);

    assertThat(candidates.cost(candidates.bestAfter(A, LeaseCandidates.NONE))).isEqualTo(8);
    assertThat(candidates.cost(candidates.bestAfter(B, LeaseCandidates.NONE))).isEqualTo(7);
  }

  @Property(tries = 60, seed = "6")
  void predictionEqualsDirectSimulation(
      @ForAll long seed, @ForAll @IntRange(min = 1, max = 40) int blocksPerGroup) {
    long[] blocks = Script.mixture(seed, 1500, 60).blocks();
    IdColumn groups = column(Arrays.stream(blocks).map(block -> block / blocksPerGroup));
    LeaseTrace trace = new LeaseTrace(column(Arrays.stream(blocks)));
    Osl osl = new Osl(trace.candidates(groups));
    for (int size : new int[] {1, 5, 20, 80, 1000}) {
      osl.spend(size * blocks.length);
      IntUnaryOperator leaseAt = time -> osl.lease(groups.idAt(time));

      LeaseTrace.Result direct = simulate(blocks, leaseAt);

      assertThat(osl.hits()).isEqualTo((double) direct.hits());
      assertThat(osl.cost())
          .isEqualTo((double) direct.cost())
          .isLessThanOrEqualTo(size * blocks.length);
      assertThat(trace.run(leaseAt, Long.MAX_VALUE)).isEqualTo(direct);
    }
  }

  @Test
  void binsCoverEveryIntervalInOrder() {
    IntervalBins bins = new IntervalBins(2);
    for (int bin = 0; bin < 120; bin++) {
      assertThat(bins.of(bins.upperEdge(bin))).isEqualTo(bin);
      assertThat(bins.of(bins.upperEdge(bin) + 1)).isEqualTo(bin + 1);
    }
    assertThat(IntStream.range(6, 13).mapToLong(bins::upperEdge))
        .containsExactly(7L, 8L, 10L, 12L, 14L, 16L, 20L);
  }

  /** The lease cache of section 2.1, as plainly as it can be written. */
  private static LeaseTrace.Result simulate(long[] blocks, IntUnaryOperator leaseAt) {
    Map<Long, Integer> expiries = new HashMap<>();
    long hits = 0;
    long cost = 0;
    long peak = 0;
    for (int time = 0; time < blocks.length; time++) {
      int now = time;
      hits += expiries.put(blocks[time], time + leaseAt.applyAsInt(time)) == null ? 0 : 1;
      expiries.values().removeIf(expiry -> expiry <= now);
      cost += expiries.size();
      peak = Math.max(peak, expiries.size());
    }
    return new LeaseTrace.Result(hits, cost, peak);
  }
}
