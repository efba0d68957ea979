package io.mrcmon.core.support.state;

import static io.mrcmon.core.support.state.BlockListWriter.LENGTH_BITS;

/**
 * Reads what a {@link BlockListWriter} wrote, or a list of release 1.0.0, which has eight bytes for
 * each block.
 */
public final class BlockListReader {
  private final StateReader in;
  private final boolean hasSteps;
  private final boolean hadMarks;
  private final int size;
  private long block;
  private int mark;

  /**
   * Starts on a list.
   *
   * @param hadMarks whether release 1.0.0 wrote a mark's byte after each block of this list
   */
  public BlockListReader(StateReader in, boolean hadMarks) {
    this.in = in;
    this.hadMarks = hadMarks;
    int count = in.readInt();
    hasSteps = count < 0;
    size = in.checkCount(hasSteps ? ~count : count);
  }

  public int size() {
    return size;
  }

  /** Reads the next block. */
  public long next() {
    if (hasSteps) {
      int head = Byte.toUnsignedInt(in.readByte());
      long zigzag = in.readLowBytes(head & ((1 << LENGTH_BITS) - 1));
      block += (zigzag >>> 1) ^ -(zigzag & 1);
      mark = head >>> LENGTH_BITS;
    } else {
      block = in.readFixedLong();
      mark = hadMarks ? in.readByte() : 0;
    }
    return block;
  }

  /** The mark of the block just read. */
  public int mark() {
    return mark;
  }
}
