package io.mrcmon.core.sampling;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.mrcmon.core.requests.References;
import io.mrcmon.core.requests.Splitter;
import io.mrcmon.testing.Streams;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.stream.LongStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SamplingTest {
  @Property(seed = "51", tries = 200)
  void eachAlignedRunHasExactlyOneSampledBlock(
      @ForAll long seed, @ForAll long run, @ForAll @IntRange(max = 10) int bits) {
    Sampler sampler = new Sampler(Sampler.Method.STRATIFIED, seed);
    assertThat(
            LongStream.range(0, 1 << bits)
                .filter(i -> sampler.rank((run << bits) + i) < Sampler.RANKS >> bits)
                .count())
        .isEqualTo(1);
  }

  @ParameterizedTest
  @CsvSource({"100,100", "256,256", "4096,256", "32768,1024", "65536,2048", "1000000000,2048"})
  void theDefaultIsOneInThirtyTwoHeldTo256To2048Entries(long size, int entries) {
    assertThat(Sampling.DEFAULT.entries(size)).isEqualTo(entries);
    assertThat(Sampler.rate(Sampling.DEFAULT.threshold(size)))
        .isCloseTo((double) entries / size, within(1e-9));
  }

  @ParameterizedTest
  @CsvSource({"50,50", "5000,100", "1000000,10000"})
  void aGivenRateIsRaisedOnlyUnder100Entries(long size, int entries) {
    assertThat(new Sampling(0.01, Sampler.Method.STRATIFIED, 0).entries(size)).isEqualTo(entries);
  }

  @Test
  void theFootprintIsExactWhileSmallAndWithinItsErrorAfter() {
    Footprint footprint = new Footprint(false, 9);
    Splitter splitter = new Splitter(1, false, false, 9);
    Consumer<long[]> add =
        blocks ->
            splitter.split(
                Streams.reads(blocks), new References(), run -> footprint.add(run, 0, run.size));
    add.accept(Streams.loop(100_000, 2));
    assertThat(footprint.blocks()).isEqualTo(100_000);
    assertThat(footprint.error()).isZero();
    add.accept(Streams.loop(1_000_000, 2));
    assertThat(footprint.error()).isBetween(1000.0, 3000.0);
    assertThat(footprint.blocks()).isCloseTo(1_000_000, within(3 * footprint.error()));
  }

  @Property(seed = "52", tries = 50)
  void rankingManyBlocksAtOnceGivesEachItsOwnRank(
      @ForAll long seed, @ForAll Sampler.Method method) {
    Sampler sampler = new Sampler(method, seed);
    long[] blocks = new SplittableRandom(seed).longs(100).toArray();
    long[] ranks = new long[100];
    sampler.rank(blocks, 0, 100, ranks);
    assertThat(ranks).isEqualTo(LongStream.of(blocks).map(sampler::rank).toArray());
  }
}
