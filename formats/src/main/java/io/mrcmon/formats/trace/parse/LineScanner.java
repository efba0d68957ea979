package io.mrcmon.formats.trace.parse;

import java.io.IOException;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/** Cuts bytes into lines, which end with LF, CRLF or CR, in bounded memory. */
public final class LineScanner {
  /** Reading fails at a line of this length even with --skip-bad, since the line may never end. */
  private static final long ENDLESS_BYTES = 64L * Limits.LINE_BYTES;

  private static final VarHandle LONGS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
  private static final long ONES = 0x0101010101010101L;

  private final ByteSource source;
  private final Line line = new Line();
  private long number;
  private boolean afterCarriageReturn;
  private boolean terminated;
  private boolean hasNul;
  private boolean tooLong;

  public LineScanner(ByteSource source) {
    this.source = source;
  }

  /** Counts lines afresh, after the source was restarted. */
  public void restart() {
    number = 0;
    afterCarriageReturn = false;
    tooLong = false;
  }

  /**
   * Moves to the next line; false at the end. A line that is {@link #tooLong} is only its start.
   */
  public boolean next() throws IOException {
    if (tooLong && !terminated) {
      dropRestOfLine();
    }
    // Some tools end lines with CR CR LF.
    while (afterCarriageReturn && source.need(1)) {
      byte next = source.bytes()[source.position()];
      afterCarriageReturn = next == '\r';
      source.skip(next == '\r' || next == '\n' ? 1 : 0);
    }
    hasNul = false;
    int length = 0;
    do {
      length = findEnd(source.position() + length) - source.position();
      terminated = length < source.remaining();
    } while (!terminated && length <= Limits.LINE_BYTES && source.fill());
    if (length == 0 && !terminated) {
      return false;
    }
    number++;
    tooLong = length > Limits.LINE_BYTES;
    line.set(source.bytes(), source.position(), source.position() + length);
    pass(length);
    return true;
  }

  /** The current line, valid until {@link #next}. */
  public Line line() {
    return line;
  }

  /** The current line's number, from 1. */
  public long number() {
    return number;
  }

  /** Whether the current line has its ending. */
  public boolean terminated() {
    return terminated;
  }

  boolean hasNul() {
    return hasNul;
  }

  boolean tooLong() {
    return tooLong;
  }

  private void pass(int length) {
    afterCarriageReturn = terminated && source.bytes()[source.position() + length] == '\r';
    source.skip(terminated ? length + 1 : length);
  }

  private void dropRestOfLine() throws IOException {
    for (long dropped = 0; !terminated && source.need(1); ) {
      int length = findEnd(source.position()) - source.position();
      terminated = length < source.remaining();
      pass(length);
      dropped += length;
      if (dropped > ENDLESS_BYTES) {
        throw new IOException(source.name() + ":" + number + ": the line has no end within 64 MiB");
      }
    }
  }

  /** The index of the next CR or LF, else the window's limit. */
  private int findEnd(int from) {
    byte[] bytes = source.bytes();
    int limit = source.limit();
    for (int at = from; at < limit; at++) {
      // Eight bytes at a time: subtracting borrows into the top bit of the first byte below 14.
      while (at + Long.BYTES < limit) {
        long word = (long) LONGS.get(bytes, at);
        long controls = (word - 14 * ONES) & ~word & (ONES << 7);
        if (controls != 0) {
          at += Long.numberOfTrailingZeros(controls) >>> 3;
          break;
        }
        at += Long.BYTES;
      }
      byte b = bytes[at];
      if (b == '\n' || b == '\r') {
        return at;
      }
      hasNul |= b == 0;
    }
    return limit;
  }
}
