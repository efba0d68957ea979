package io.mrcmon.cli.demo;

import io.mrcmon.core.requests.Op;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongUnaryOperator;

/**
 * One thing that a volume's software does, from one place in its code.
 *
 * @param blocks the next request's first block
 * @param lengthBlocks of each request
 * @param perSecond the rate of requests, by the second since the start
 */
record Activity(long pc, Op op, Blocks blocks, int lengthBlocks, LongUnaryOperator perSecond) {
  /** The unit of the fleet's requests, whatever block size the models use. */
  static final int BLOCK_BYTES = 16 << 10;

  private static final int BLOCKS_PER_MIB = (1 << 20) / BLOCK_BYTES;

  /** A prime above any region's length, so that multiplying by it permutes the region. */
  private static final long SCATTER = 1_000_000_007L;

  /** Chooses where requests go. */
  interface Blocks {
    long next(SplittableRandom random);
  }

  /** Random single blocks of a region, with Zipf's law of exponent {@code skew} below 1. */
  static Activity skewed(long pc, Op op, int startMib, int sizeMib, double skew, int perSecond) {
    long first = (long) startMib * BLOCKS_PER_MIB;
    long count = (long) sizeMib * BLOCKS_PER_MIB;
    double power = 1 / (1 - skew);
    Blocks blocks =
        random -> {
          long rank = (long) (StrictMath.pow(random.nextDouble(), power) * (double) count);
          return first + rank * SCATTER % count;
        };
    return new Activity(pc, op, blocks, 1, second -> perSecond);
  }

  /** A region from start to end, again and again, in requests of 128 KiB. */
  static Activity sweep(long pc, Op op, int startMib, int sizeMib, int mibPerSecond) {
    int length = 8;
    long first = (long) startMib * BLOCKS_PER_MIB;
    long count = (long) sizeMib * BLOCKS_PER_MIB;
    AtomicLong passed = new AtomicLong();
    Blocks blocks = random -> first + passed.getAndAdd(length) % count;
    long perSecond = (long) mibPerSecond * BLOCKS_PER_MIB / length;
    return new Activity(pc, op, blocks, length, second -> perSecond);
  }

  /** The same, but only from second {@code from} to second {@code to} of each period. */
  Activity during(int from, int to, int period) {
    LongUnaryOperator rate =
        second ->
            second % period >= from && second % period < to ? perSecond.applyAsLong(second) : 0;
    return new Activity(pc, op, blocks, lengthBlocks, rate);
  }
}
