package io.mrcmon.benchmarks.speed;

import io.mrcmon.benchmarks.common.LoadedTrace;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.stream.LongStream;

/** Writes a long trace in oracle-general layout: eight interleaved copies of one, over and over. */
final class LongTrace {
  static final int RECORD_BYTES = 24;
  static final int COUNT = 8;

  private LongTrace() {}

  /** Each copy has addresses of its own. Times pass at 100,000 references a second. */
  static void write(LoadedTrace trace, long references, Path file) throws IOException {
    LongStream.Builder all = LongStream.builder();
    trace.forEachRun(0, run -> Arrays.stream(run.blocks, 0, run.size).forEach(all));
    long[] blocks = all.build().toArray();
    ByteBuffer buffer = ByteBuffer.allocate(RECORD_BYTES << 16).order(ByteOrder.LITTLE_ENDIAN);
    try (FileChannel out =
        FileChannel.open(file, StandardOpenOption.WRITE, StandardOpenOption.CREATE)) {
      for (long i = 0; i < references; i++) {
        long block = blocks[(int) (i / COUNT % blocks.length)] + (i % COUNT << 40);
        buffer.putInt((int) (i / 100_000)).putLong(block).putInt(1).putLong(-1);
        if (!buffer.hasRemaining() || i == references - 1) {
          for (buffer.flip(); buffer.hasRemaining(); ) {
            out.write(buffer);
          }
          buffer.clear();
        }
      }
      out.force(false);
    }
  }
}
