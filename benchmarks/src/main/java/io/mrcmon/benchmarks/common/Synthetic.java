package io.mrcmon.benchmarks.common;

import io.mrcmon.core.requests.Op;
import io.mrcmon.core.requests.RequestBatch;
import java.util.SplittableRandom;
import java.util.stream.LongStream;

/** A seeded volume whose popular blocks are scattered over the disk. */
public final class Synthetic {
  public static final int BLOCK_BYTES = 16 << 10;

  /** A prime above any volume's blocks, so that multiplying by it permutes them. */
  private static final long SCATTER = 1_000_000_007L;

  private final SplittableRandom random = new SplittableRandom(1);
  private final long blocks;
  private long timeMicros = 1_766_188_800_000_000L;

  public Synthetic(long blocks) {
    this.blocks = blocks;
  }

  /** The next reads, 100 microseconds apart, of one block each. */
  public RequestBatch next(int requests) {
    RequestBatch batch = new RequestBatch("volume", requests);
    for (int i = 0; i < requests; i++) {
      double u = random.nextDouble();
      read(batch, ((long) (u * u * u * u * (double) blocks)) * SCATTER % blocks);
    }
    return batch;
  }

  /** Reads of these blocks, in order. */
  public RequestBatch scan(long from, long to) {
    RequestBatch batch = new RequestBatch("volume", (int) (to - from));
    LongStream.range(from, to).forEach(block -> read(batch, block));
    return batch;
  }

  /** The block numbers of the next reads. */
  public long[] nextBlocks(int count) {
    return LongStream.of(next(count).offsets()).map(offset -> offset / BLOCK_BYTES).toArray();
  }

  private void read(RequestBatch batch, long block) {
    timeMicros += 100;
    batch.add(timeMicros, Op.READ, block * BLOCK_BYTES, BLOCK_BYTES);
  }
}
