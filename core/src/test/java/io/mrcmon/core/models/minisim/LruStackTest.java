package io.mrcmon.core.models.minisim;

import static org.assertj.core.api.Assertions.assertThat;

import io.mrcmon.core.sampling.Sampler;
import io.mrcmon.core.sampling.Sampling;
import io.mrcmon.testing.Streams;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.LongStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Assertions;

class LruStackTest {
  @Property(seed = "41", tries = 40)
  void depthsAreThoseOfAPlainList(
      @ForAll long seed, @ForAll @IntRange(min = 1, max = 1500) int blocks) {
    LruStack stack = new LruStack();
    List<Long> plain = new ArrayList<>();
    long[] stream = Streams.mixed(seed, blocks, 4000);
    for (int i = 0; i < stream.length; i++) {
      Assertions.assertEquals(plain.indexOf(stream[i]) + 1, stack.access(stream[i]));
      plain.remove(stream[i]);
      plain.add(0, stream[i]);
      if (i % 1500 == 700) {
        Sampler sampler = Sampling.DEFAULT.sampler();
        long threshold = Sampler.threshold(1000.0 / (1000 + i));
        stack.keepBelow(threshold, sampler);
        plain.removeIf(block -> sampler.rank(block) >= threshold);
      }
    }
    Collections.reverse(plain);
    assertThat(LongStream.of(stack.blocks()).boxed()).isEqualTo(plain);
  }
}
