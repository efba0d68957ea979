package io.mrcmon.formats.trace.layout;

import io.mrcmon.core.requests.Op;
import io.mrcmon.formats.trace.parse.BadInputException;
import io.mrcmon.formats.trace.parse.ByteSource;
import io.mrcmon.formats.trace.parse.RecordCounts;
import io.mrcmon.formats.trace.parse.RejectReason;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.jspecify.annotations.Nullable;

/**
 * One of blktrace's files, at one of its events. It has the byte order of the machine that wrote
 * it.
 */
final class BlktraceEvents implements Comparable<BlktraceEvents> {
  private static final int MAGIC = 0x656174;
  private static final int LONGEST_EVENT = 64 + Character.MAX_VALUE;
  private static final int TIME = 8;
  private static final int SECTOR = 16;
  private static final int LENGTH = 24;

  // The bits of an action above its number, from linux/blktrace_api.h.
  private static final long CGROUP = 1 << 8;
  private static final long WRITE = 1 << 17;
  private static final long FLUSH = 1 << 18;
  private static final long PASS_THROUGH = 1 << 25;
  private static final long NOTIFY = 1 << 26;
  private static final long DISCARD = 1 << 29;
  private static final long WRITE_ZEROES = 1L << 38;

  /** Where {@code struct blk_io_trace} or {@code blk_io_trace2} keeps its other fields. */
  private record Version(int firstWord, int headerBytes, int device, int payloadLength) {}

  private static final Version SEVEN = new Version(MAGIC << Byte.SIZE | 7, 48, 36, 46);
  private static final Version EIGHT = new Version(MAGIC << Byte.SIZE | 8, 64, 40, 50);

  private final ByteSource source;
  private final int index;
  private ByteBuffer window;
  private Version version = SEVEN;
  private int at;
  private int eventBytes;
  private long timeNanos;

  BlktraceEvents(ByteSource source, int index) {
    this.source = source;
    this.index = index;
    window = ByteBuffer.wrap(source.bytes());
  }

  /** Whether a word is an event's first, in some version. */
  static boolean isMagic(int word) {
    return word >>> Byte.SIZE == MAGIC;
  }

  /** Shows the devices the events that are in the window already. */
  void preview(Devices devices) {
    at = source.position();
    while (at + SEVEN.headerBytes() <= source.limit()
        && hasMagic()
        && at + version.headerBytes() <= source.limit()) {
      BlockAction action = action();
      if (action != null) {
        devices.ofNumber(device()).saw(action);
      }
      at += version.headerBytes() + payloadBytes();
    }
  }

  /** Moves to the next whole event; false at the end. After damage it looks for the next magic. */
  boolean next(RecordCounts counts) throws IOException {
    source.skip(eventBytes);
    eventBytes = 0;
    at = source.position();
    if (source.remaining() >= LONGEST_EVENT && hasMagic()) {
      return enter();
    }
    if (need(SEVEN.headerBytes()) && !hasMagic()) {
      counts.reject(
          source.place(),
          new BadInputException(
              RejectReason.SYNTAX, "no blktrace event of version 7 or 8 starts here"));
      while (need(SEVEN.headerBytes()) && !hasMagic()) {
        source.skip(1);
      }
    }
    if (!need(version.headerBytes()) || !need(version.headerBytes() + payloadBytes())) {
      if (source.remaining() > 0) {
        counts.cutShort(source.place(), "record");
      }
      return false;
    }
    return enter();
  }

  private boolean enter() {
    eventBytes = version.headerBytes() + payloadBytes();
    timeNanos = window.getLong(at + TIME);
    return true;
  }

  ByteSource source() {
    return source;
  }

  long timeNanos() {
    return timeNanos;
  }

  int device() {
    return window.getInt(at + version.device());
  }

  /** Null for an event that does not bear on counting. */
  @Nullable BlockAction action() {
    long bits = actionBits();
    return (bits & (NOTIFY | PASS_THROUGH)) != 0 ? null : BlockAction.ofCode((int) bits & 0xFF);
  }

  /** Null for a command that neither moves blocks nor flushes. */
  @Nullable Op op() {
    long bits = actionBits();
    if (length() == 0) {
      return (bits & FLUSH) == 0 ? null : Op.FLUSH;
    }
    return (bits & (DISCARD | WRITE_ZEROES)) != 0
        ? Op.DISCARD
        : (bits & WRITE) != 0 ? Op.WRITE : Op.READ;
  }

  long length() {
    return Integer.toUnsignedLong(window.getInt(at + LENGTH));
  }

  /** For a split it is where the rest starts, which the payload holds after any cgroup's id. */
  long sector(BlockAction action) {
    if (action != BlockAction.SPLIT) {
      return length() == 0 ? 0 : window.getLong(at + SECTOR);
    }
    int skipped = (actionBits() & CGROUP) == 0 ? 0 : Long.BYTES;
    return payloadBytes() < skipped + Long.BYTES
        ? 0
        : ByteBuffer.wrap(source.bytes()).getLong(at + version.headerBytes() + skipped);
  }

  @Override
  public int compareTo(BlktraceEvents other) {
    int order = Long.compare(timeNanos, other.timeNanos);
    return order != 0 ? order : Integer.compare(index, other.index);
  }

  private long actionBits() {
    return version.headerBytes() == SEVEN.headerBytes()
        ? Integer.toUnsignedLong(window.getInt(at + 28))
        : window.getLong(at + 32);
  }

  private int payloadBytes() {
    return window.getChar(at + version.payloadLength());
  }

  private boolean hasMagic() {
    return window.getInt(at) == version.firstWord() || adoptOrderAndVersion();
  }

  /** Returns false if no event starts here, in any byte order or version. */
  private boolean adoptOrderAndVersion() {
    if (!isMagic(window.getInt(at)) && isMagic(Integer.reverseBytes(window.getInt(at)))) {
      window.order(
          window.order().equals(ByteOrder.BIG_ENDIAN)
              ? ByteOrder.LITTLE_ENDIAN
              : ByteOrder.BIG_ENDIAN);
    }
    version = window.getInt(at) == EIGHT.firstWord() ? EIGHT : SEVEN;
    return window.getInt(at) == version.firstWord();
  }

  private boolean need(int count) throws IOException {
    boolean enough = source.need(count);
    at = source.position();
    if (window.capacity() != source.bytes().length) {
      window = ByteBuffer.wrap(source.bytes()).order(window.order());
    }
    return enough;
  }
}
