package io.mrcmon.core.models.counterstack;

import io.mrcmon.core.requests.References;
import io.mrcmon.core.support.hash.Hashes;
import io.mrcmon.core.support.state.StateReader;
import io.mrcmon.core.support.state.StateWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.stream.LongStream;

/** Drives counter stacks in tests, and holds the plain algorithms that they are compared with. */
public final class Stacks {
  public static final int BLOCK_SIZE = 4096;

  /** A column for each reference, and only counters that equal their neighbours are pruned. */
  public static final CounterStackOptions EVERY_REFERENCE = every(1, 0);

  private Stacks() {}

  public static CounterStackOptions every(int references, double pruning) {
    return new CounterStackOptions(references, 0, 1L << 50, pruning, 1 << 14);
  }

  public static CounterStack exact(
      String volume, CounterStackOptions options, Consumer<Column> out) {
    return new CounterStack(volume, BLOCK_SIZE, options, out, new SetCounters());
  }

  public static List<Column> exactColumns(
      String volume, CounterStackOptions options, long[] blocks, long[] times) {
    List<Column> columns = new ArrayList<>();
    CounterStack model = exact(volume, options, columns::add);
    feed(model, blocks, times, 0, blocks.length);
    model.finishColumn();
    return columns;
  }

  public static List<Column> columns(
      String volume, CounterStackOptions options, long[] blocks, long[] times) {
    List<Column> columns = new ArrayList<>();
    CounterStack model = new CounterStack(volume, BLOCK_SIZE, options, columns::add);
    feed(model, blocks, times, 0, blocks.length);
    model.finishColumn();
    return columns;
  }

  private static final References RUN = new References();

  public static synchronized void feed(
      CounterStack model, long[] blocks, long[] times, int from, int to) {
    RUN.size = 0;
    for (int i = from; i < to; i++) {
      RUN.hashes[RUN.size] = Hashes.ofBlock(blocks[i], 0);
      RUN.timesMicros[RUN.size++] = times[i];
      if (RUN.size == References.CAPACITY || i + 1 == to || times[i + 1] < times[i]) {
        model.add(RUN, 0, RUN.size);
        RUN.size = 0;
      }
    }
  }

  public static long[] ticks(int count, long stepMicros) {
    return LongStream.range(0, count).map(i -> i * stepMicros).toArray();
  }

  /** Blocks below {@code range}, the low ones far more often. */
  public static long[] skewed(long seed, int count, int range) {
    return new SplittableRandom(seed)
        .doubles(count)
        .mapToLong(u -> (long) (range * u * u * u))
        .toArray();
  }

  /** The misses of a real LRU cache. */
  public static long lruMisses(long[] blocks, long sizeBlocks) {
    LinkedHashSet<Long> cache = new LinkedHashSet<>();
    long misses = 0;
    for (long block : blocks) {
      misses += cache.remove(block) ? 0 : 1;
      cache.add(block);
      if (cache.size() > sizeBlocks) {
        cache.remove(cache.iterator().next());
      }
    }
    return misses;
  }

  /** The idealized counters of section 3: a set each. */
  private static final class SetCounters implements NestedCounters {
    private List<Set<Long>> sets = List.of(new HashSet<>());

    @Override
    public void add(long[] hashes, int from, int to) {
      sets.forEach(set -> Arrays.stream(hashes, from, to).forEach(set::add));
    }

    @Override
    public long[] counts() {
      return sets.stream().mapToLong(Set::size).toArray();
    }

    @Override
    public void keepAndStart(int[] kept, int count) {
      sets = new ArrayList<>(Arrays.stream(kept, 0, count).mapToObj(sets::get).toList());
      sets.add(new HashSet<>());
    }

    @Override
    public int registers() {
      return 0;
    }

    @Override
    public void save(StateWriter out) {
      throw new UnsupportedOperationException();
    }

    @Override
    public void restore(StateReader in) {
      throw new UnsupportedOperationException();
    }
  }
}
