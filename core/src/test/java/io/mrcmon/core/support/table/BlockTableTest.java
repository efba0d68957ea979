package io.mrcmon.core.support.table;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Assertions;
import org.junit.jupiter.api.Test;

class BlockTableTest {
  @Property(seed = "31", tries = 60)
  void behavesLikeAMapUnderChurnAtAnyStride(
      @ForAll long seed,
      @ForAll @IntRange(min = 1, max = 500) int range,
      @ForAll @IntRange(max = 54) int shift) {
    SplittableRandom random = new SplittableRandom(seed);
    BlockTable table = new BlockTable(2, range / 2);
    Map<Long, Integer> plain = new HashMap<>();
    for (int i = 0; i < 5000; i++) {
      long block = (long) (random.nextInt(range) - range / 2) << shift;
      Assertions.assertEquals(plain.getOrDefault(block, BlockTable.ABSENT), table.find(block));
      if (!plain.containsKey(block)) {
        plain.put(block, table.add(block));
      } else if (random.nextBoolean()) {
        table.remove(plain.remove(block));
      }
    }
    assertThat(IntStream.of(table.nodes()).boxed().collect(Collectors.toSet()))
        .isEqualTo(Set.copyOf(plain.values()))
        .hasSize(plain.size())
        .allMatch(node -> node >= 2 && node < table.nodeLimit());
  }

  @Test
  void removingAFreeNodeChangesNothing() {
    BlockTable table = new BlockTable(0, 0);
    LongStream.range(0, 500).forEach(half -> LongStream.of(half, 500 + half).forEach(table::add));
    // A free node holds the number of the next free one, which here is often also a block.
    assertThat(IntStream.range(0, 500).map(node -> 999 - node)).allMatch(table::remove);
    assertThat(IntStream.range(500, 1000)).noneMatch(table::remove);
    assertThat(table.size()).isEqualTo(500);
    assertThat(IntStream.range(0, 500))
        .allMatch(node -> table.find(node / 2 + (node % 2) * 500L) == node);
  }

  @Test
  void growthStopsAtTheExpectedSize() {
    BlockTable table = new BlockTable(0, 1000);
    LongStream.range(0, 1000).forEach(table::add);
    assertThat(table.nodeLimit()).isEqualTo(1000);
  }

  @Test
  void keepsEveryEntryAsItOutgrowsSixteenBitNodes() {
    BlockTable table = new BlockTable(0, 0);
    LongStream.range(0, 200_000).forEach(block -> table.add(31 * block));
    IntStream.range(0, 100_000).forEach(half -> table.remove(2 * half));
    assertThat(IntStream.range(0, 200_000))
        .allMatch(node -> table.find(31L * node) == (node % 2 == 0 ? BlockTable.ABSENT : node));
  }
}
