package io.mrcmon.core.support.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.mrcmon.core.models.policy.Policy;
import io.mrcmon.core.models.policy.PolicySpec;
import io.mrcmon.testing.Streams;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DirectoryTest {
  @ParameterizedTest
  @CsvSource({"lru,0", "lru,3", "arc lirs 2q s3fifo,0", "arc lirs 2q s3fifo,3"})
  void keepsExactlyThePagesThatSomeCacheTracks(String names, int pageBits) {
    Directory directory = pageBits == 0 ? Directory.ofBlocks(100) : Directory.ofPages();
    List<Policy> caches =
        Stream.of(names.split(" "))
            .map(name -> PolicySpec.parse(name).createIn(directory, names.contains(" "), 20))
            .toList();
    long[] blocks = Streams.mixed(1, 600, 20_000);
    for (int from = 0; from < blocks.length; from += 100) {
      run(directory, caches, blocks, from, from + 100);
      Set<Long> pages = new HashSet<>();
      caches.forEach(cache -> cache.forEachTracked(block -> pages.add(block >>> pageBits)));
      assertThat(directory.size()).isEqualTo(pages.size());
    }
  }

  /** A cache of one block can hold it outside its stack, so a repeat is given a node in vain. */
  @Test
  void aRepeatThatLirsIgnoresLeavesNothingBehind() {
    Directory directory = Directory.ofBlocks(100);
    Policy lirs = PolicySpec.parse("lirs").createIn(directory, false, 1);
    for (long block = 0; block < 100; block++) {
      lirs.access(block);
      // Any invalidation prunes the stack.
      lirs.invalidate(-1);
      run(directory, List.of(lirs), new long[] {block}, 0, 1);
    }
    assertThat(directory.size()).isZero();
  }

  @Test
  void aListenerThatThrowsLeavesNothingBehind() {
    Directory directory = Directory.ofBlocks(0);
    Policy lru = PolicySpec.LRU.createIn(directory, false, 1);
    lru.access(1);
    lru.onEviction(
        block -> {
          throw new IllegalStateException("busy");
        });

    assertThatThrownBy(() -> lru.access(2)).hasMessage("busy");
    assertThat(directory.size()).isOne();
    assertThat(lru.access(1)).isTrue();
  }

  @ParameterizedTest
  @CsvSource({"1,false", "2,false", "4,true"})
  void pagesAreSparseWithUnderThreeOfEightBlocks(int stride, boolean sparse) {
    Directory directory = Directory.ofPages();
    Queues queues = new Queues(1, directory);
    LongStream.range(0, 100_000).forEach(block -> queues.add(block * stride, 0));
    assertThat(directory.isSparse()).isEqualTo(sparse);
  }

  private static void run(Directory in, List<Policy> caches, long[] blocks, int from, int to) {
    in.beginBatch(blocks, from, to, BatchLookup.ofThread());
    boolean[] mayRepeat = new boolean[to];
    Arrays.fill(mayRepeat, true);
    caches.forEach(cache -> cache.access(BatchLookup.ofThread(), mayRepeat, from, to));
    in.endBatch();
  }
}
