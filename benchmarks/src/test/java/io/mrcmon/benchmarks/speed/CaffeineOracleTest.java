package io.mrcmon.benchmarks.speed;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.github.benmanes.caffeine.cache.simulator.policy.AccessEvent;
import com.github.benmanes.caffeine.cache.simulator.policy.Policy;
import io.mrcmon.core.models.policy.PolicySpec;
import io.mrcmon.testing.Streams;
import java.util.stream.LongStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Policies against those of Caffeine's simulator, which was written by others. */
class CaffeineOracleTest {
  /**
   * Caffeine's SIEVE evicts one block early. W-TinyLFU's sketches hash differently, and Caffeine's
   * also admits a few blocks at random.
   */
  @ParameterizedTest
  @CsvSource({
    "lru,linked.Lru,0,0",
    "lfu,linked.Lfu,0,0",
    "sieve,linked.Sieve,1,0",
    "wtinylfu,sketch.WindowTinyLfu,0,0.01"
  })
  void missesAgree(String ours, String theirs, int unusedSlots, double tolerance) {
    long[] blocks = Streams.skewed(1, 50_000, 200_000);
    for (int capacity : new int[] {512, 4096}) {
      Policy oracle = CaffeinePeer.policy(theirs, capacity + unusedSlots);
      LongStream.of(blocks).forEach(block -> oracle.record(AccessEvent.forKey(block)));
      assertThat(Streams.misses(PolicySpec.parse(ours).create(capacity), blocks))
          .isCloseTo(oracle.stats().missCount(), within((long) (tolerance * blocks.length)));
    }
  }
}
