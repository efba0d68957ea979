package io.mrcmon.benchmarks.history;

import io.mrcmon.core.history.Timeline;
import io.mrcmon.core.history.VolumeHistory;
import io.mrcmon.core.models.counterstack.Column;
import io.mrcmon.core.models.counterstack.CounterStack;
import io.mrcmon.core.models.counterstack.CounterStackOptions;
import io.mrcmon.core.requests.References;
import io.mrcmon.core.requests.Splitter;
import io.mrcmon.core.support.hash.Hashes;
import io.mrcmon.formats.trace.TraceOptions;
import io.mrcmon.formats.trace.Traces;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.LongStream;

/** One volume's references, in memory. */
final class Trace {
  final String volume;
  final long[] blocks;
  final long[] timesMicros;
  private final int blockSize;

  private Trace(String volume, int blockSize, long[] blocks, long[] timesMicros) {
    this.volume = volume;
    this.blockSize = blockSize;
    this.blocks = blocks;
    this.timesMicros = timesMicros;
  }

  /** Reads a file of one volume. */
  static Trace read(Path file, int blockSize) throws IOException {
    LongStream.Builder blocks = LongStream.builder();
    LongStream.Builder times = LongStream.builder();
    Splitter splitter = new Splitter(blockSize, false, false, 0);
    References scratch = new References();
    Traces.read(
        List.of(file),
        TraceOptions.DEFAULTS,
        batch ->
            splitter.split(
                batch,
                scratch,
                run -> {
                  Arrays.stream(run.blocks, 0, run.size).forEach(blocks);
                  Arrays.stream(run.timesMicros, 0, run.size).forEach(times);
                }));
    String name = file.getFileName().toString().replaceFirst("\\..*", "");
    return new Trace(name, blockSize, blocks.build().toArray(), times.build().toArray());
  }

  /** Runs the references through a counter stack, to the end of its last column. */
  CounterStack model(CounterStackOptions options, long seed, Consumer<Column> columns) {
    CounterStack model = new CounterStack(volume, blockSize, options, columns);
    References run = new References();
    long hashSeed = Hashes.sketchSeed(seed);
    for (int i = 0; i < blocks.length; i++) {
      run.hashes[run.size] = Hashes.ofBlock(blocks[i], hashSeed);
      run.timesMicros[run.size++] = timesMicros[i];
      if (run.size == References.CAPACITY
          || i + 1 == blocks.length
          || timesMicros[i + 1] < timesMicros[i]) {
        model.add(run, 0, run.size);
        run.size = 0;
      }
    }
    model.finishColumn();
    return model;
  }

  Timeline timeline(CounterStackOptions options) {
    VolumeHistory history = VolumeHistory.complete(volume);
    model(options, 0, history::add);
    return history.timeline();
  }
}
