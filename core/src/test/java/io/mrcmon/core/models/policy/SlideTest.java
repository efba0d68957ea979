package io.mrcmon.core.models.policy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.mrcmon.core.sampling.Sampler;
import io.mrcmon.core.sampling.Sampling;
import io.mrcmon.core.support.table.SlideQueues;
import io.mrcmon.core.support.table.Split;
import io.mrcmon.testing.Streams;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.LongStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Assertions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SlideTest {
  @ParameterizedTest
  @ValueSource(strings = {"lru", "arc", "lirs", "2q"})
  void anUnsplitSlidingCacheIsThePlainOne(String policy) {
    Policy plain = PolicySpec.parse(policy).create(100);
    Policy sliding = PolicySpec.parse(policy).createSliding(100);
    for (long block : Streams.mixed(1, 500, 20_000)) {
      Assertions.assertEquals(plain.access(block), sliding.access(block));
    }
  }

  /** Two thirds of the blocks get no space, so the other third, 3,333, fits in 4,000. */
  @ParameterizedTest
  @ValueSource(strings = {"lru", "arc", "lirs", "2q"})
  void aSplitTakesALoopToItsHullAsTalusDoes(String policy) {
    long[] loop = Streams.loop(10_000, 50);
    Split split = new Split(171, 0);
    Policy sliding = PolicySpec.parse(policy).createSliding(4000);
    sliding.split(split);
    Policy beta = PolicySpec.parse(policy).create(4000);
    double ideal = 0.02 + 0.98 * 171 / 256;
    assertThat(
            LongStream.of(loop).filter(block -> split.isAlpha(block) || !beta.access(block)).count()
                / 5e5)
        .isCloseTo(ideal, within(0.01));
    assertThat(Streams.misses(sliding, loop) / 5e5).isLessThan(ideal + 0.02);
  }

  @Property(seed = "21", tries = 40)
  void theVictimIsTheOldestOfThePartitionOverItsShare(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    SlideQueues queues = new SlideQueues(1);
    List<Long> plain = new ArrayList<>();
    Split split = Split.NONE;
    for (long block : Streams.mixed(seed, 200, 1500)) {
      if (random.nextInt(100) == 0) {
        split = new Split(random.nextInt(257), random.nextDouble());
        queues.split(split);
      }
      if (plain.remove(block)) {
        queues.move(queues.find(block), 0);
      } else {
        queues.add(block, 0);
      }
      plain.add(block);
      if (plain.size() > 50) {
        Split now = split;
        boolean alpha =
            plain.stream().filter(now::isAlpha).count() > now.alphaShare() * plain.size();
        Long victim =
            plain.stream().filter(b -> now.isAlpha(b) == alpha).findFirst().orElse(plain.get(0));
        Assertions.assertEquals(victim, queues.block(queues.victim(0)));
        queues.remove(queues.victim(0));
        plain.remove(victim);
      }
    }
  }

  @Test
  void theSplitIsIndependentOfTheSample() {
    Sampler sampler = Sampling.DEFAULT.sampler();
    long[] sampled =
        LongStream.range(0, 640_000).filter(b -> sampler.rank(b) < Sampler.RANKS / 64).toArray();
    assertThat(LongStream.of(sampled).filter(new Split(64, 0)::isAlpha).count())
        .isCloseTo(2500, within(150L));
  }
}
