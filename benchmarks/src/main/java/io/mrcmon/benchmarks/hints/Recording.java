package io.mrcmon.benchmarks.hints;

import io.mrcmon.benchmarks.accuracy.LoadedTrace;
import io.mrcmon.core.curves.CurveSample;
import io.mrcmon.core.curves.CurveSource;
import io.mrcmon.core.models.policy.Cache;
import io.mrcmon.core.models.policy.PolicySpec;
import io.mrcmon.core.requests.References;
import io.mrcmon.core.requests.Splitter;
import io.mrcmon.core.support.table.BlockTable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/** The references of a trace of one volume, in memory. */
final class Recording {
  /** A model's {@code add}. */
  interface Model {
    void add(References references, int from, int to);
  }

  final String name;
  final int blockSize;
  private final List<References> runs = new ArrayList<>();
  private final BlockTable distinct = new BlockTable(0, 0);
  private int length;

  /**
   * @param argument a path, with {@code @BYTES} after it for a block size other than 4096
   */
  Recording(String argument) throws IOException {
    LoadedTrace trace = LoadedTrace.read(argument);
    name = trace.name();
    blockSize = trace.blockSize();
    new Splitter(blockSize, false, false, 0)
        .split(trace.requests(), new References(), this::append);
  }

  int length() {
    return length;
  }

  int footprint() {
    return distinct.size();
  }

  void feed(Model model, int from, int to) {
    for (int at = from; at < to; ) {
      int start = at % References.CAPACITY;
      int count = Math.min(to - at, References.CAPACITY - start);
      model.add(runs.get(at / References.CAPACITY), start, start + count);
      at += count;
    }
  }

  /** The number, from 0, of a block of this trace. */
  int idOf(long block) {
    return distinct.find(block);
  }

  /** The miss ratio of a full-size cache, which starts empty at a reference. */
  double missRatio(String policy, long sizeBlocks, int from) {
    Cache cache = PolicySpec.parse(policy).create((int) Math.max(1, sizeBlocks), true);
    long misses = 0;
    for (int time = from; time < length; time++) {
      long block = runs.get(time / References.CAPACITY).blocks[time % References.CAPACITY];
      misses += cache.access(block) ? 0 : 1;
    }
    return (double) misses / (length - from);
  }

  CurveSample curve(CurveSource model, long[] sizesBlocks) {
    feed(model::add, 0, length);
    return model.sample(sizesBlocks).get(0);
  }

  /** Prints a row of a Markdown table; ratios get three decimals. */
  static void row(Object... cells) {
    System.out.println(
        Arrays.stream(cells)
            .map(
                cell ->
                    cell instanceof Double ratio
                        ? String.format(Locale.ROOT, "%.3f", ratio)
                        : cell.toString())
            .collect(Collectors.joining(" | ", "| ", " |")));
  }

  static void header(String... names) {
    System.out.println();
    row((Object[]) names);
    System.out.println("|---".repeat(names.length) + "|");
  }

  private void append(References from) {
    for (int i = 0; i < from.size; i++) {
      if (length++ % References.CAPACITY == 0) {
        runs.add(new References());
      }
      References run = runs.get(runs.size() - 1);
      run.blocks[run.size] = from.blocks[i];
      run.hashes[run.size] = from.hashes[i];
      if (from.hasContexts) {
        run.hasContexts = true;
        run.pcs[run.size] = from.pcs[i];
        run.files[run.size] = from.files[i];
      }
      run.size++;
      if (distinct.find(from.blocks[i]) == BlockTable.ABSENT) {
        distinct.add(from.blocks[i]);
      }
    }
  }
}
